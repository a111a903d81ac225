# The filters in memory, beside OpenCV's.
Invoke-Native ($Benchmarks + 'kernels')
if ($HasAvx512) { Invoke-Native ($WithAvx512 + $Benchmarks + 'kernels') }
