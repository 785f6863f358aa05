backend: loky  # joblib's processes, on this machine.
