# How near each restorer comes to the processor's peak, and Balanced's network beside ONNX Runtime.
Invoke-Native ($Benchmarks + 'peak')
if ($HasAvx512) { Invoke-Native ($WithAvx512 + $Benchmarks + 'peak') }

# That library cannot be kept from AVX-512, and would otherwise report its use to its maker.
Invoke-Native ($WithAvx512 + 'ORT_DISABLE_TELEMETRY=1' + $Benchmarks + 'network')
