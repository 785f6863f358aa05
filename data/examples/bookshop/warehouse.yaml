# An invented bookshop: ten minutes of picking at two stations, with more orders than fit.
format: 1
problem: pods
periods: 20
period_s: 30
pick_s: 4
pod_s: 6
speed_m_s: 1.2
streets_x_m: [0, 8, 16, 24]
streets_y_m: [0, 6, 12, 18]
traffic_slot_s: 15
intersection_capacity: 3
robots: 12
