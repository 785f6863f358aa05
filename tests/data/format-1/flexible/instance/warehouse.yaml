format: 1
problem: pods
periods: 5
period_s: 30
pick_s: 5
pod_s: 5
speed_m_s: 1
streets_x_m: [0, 10]
streets_y_m: [0, 10]
traffic_slot_s: 15
flexible_storage: true
spare_places: 1
