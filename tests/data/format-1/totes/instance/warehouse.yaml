format: 1
problem: totes
capacity: 8
speed_m_s: 1
level_s: 1
transfer_s: 1
conveyor_s: 4
inlet_m: [0, 0]
outlet_m: [0, 0]
cross_aisles_x_m: [0]
