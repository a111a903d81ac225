# OpenCV's best scores on the sets of the quality tables. The search takes minutes, so it runs only when it is named.
if ($Only -eq '*') { 'Run it with -Only Rivals.', '' } else { Invoke-Native ($Benchmarks + 'rivals') }
