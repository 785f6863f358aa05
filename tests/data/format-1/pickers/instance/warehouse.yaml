format: 1
problem: pickers
robot_orders: 6
robot_kg: 36
robot_dm3: 100
robot_speed_m_s: 1
picker_speed_m_s: 1
handling_s: 10
packing_m: [0, 0]
cross_aisles_x_m: [0]
batch_period_s: 60
