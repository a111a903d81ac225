# The filters in memory, beside OpenCV's.
Invoke-Native ($Benchmarks + 'kernels')
