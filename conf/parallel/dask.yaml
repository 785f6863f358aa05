backend: dask
address: null  # The scheduler, such as tcp://HOST:8786. null is DASK_SCHEDULER_ADDRESS.
timeout: 30    # Seconds to wait for the scheduler, and for its first worker.
