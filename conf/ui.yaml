defaults:
  - _self_

port: 5000
