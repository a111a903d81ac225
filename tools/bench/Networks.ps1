# Balanced's network beside ONNX Runtime, and each effort without AVX-512, as most laptops are.
# That library would otherwise report its use to its maker.
Invoke-Native ('env', 'ORT_DISABLE_TELEMETRY=1' + $Benchmarks + 'network')
if (-not [Runtime.Intrinsics.X86.Avx512F]::IsSupported) { return }

$wide, $narrow = 1, 0 | ForEach-Object { Invoke-Native ('env', "DOTNET_EnableAVX512=$_" + $Benchmarks + 'efforts') | Out-String | ConvertFrom-StringData }
'| Work | Without AVX-512 | With it | Ratio | At most |', '|---|---|---|---|---|'
foreach ($effort in 'Fast', 'Balanced', 'Best') {
    '| Repair {0}, 3 MP | {1} ms | {2} ms | {3} |' -f $effort, $narrow[$effort], $wide[$effort], (Format-Ratio ($narrow[$effort] / $wide[$effort]) 2.2)
}
''
