BeforeDiscovery {
    . "$PSScriptRoot/Support.ps1"
    $cases = Get-Content "$Golden/cases.json" | ConvertFrom-Json | ForEach-Object {
        @{ Source = $_.input; Command = $_.command; Expected = $_.expected; Sigma = $_.sigma; Threshold = $_.threshold }
    }
}
BeforeAll { . "$PSScriptRoot/Support.ps1" }

Describe 'The golden cases' {
    It '<Command> on <Source> gives <Expected>' -ForEach ($cases | Where-Object Expected) {
        $actual = Import-Image "$Golden/$Source" | & ([scriptblock]::Create("`$input | $Command"))
        $wanted = Import-Image "$Golden/$Expected"
        "$($actual.Width) $($actual.Height) $($actual.Channels)" | Should -Be "$($wanted.Width) $($wanted.Height) $($wanted.Channels)"

        $ours, $theirs = $actual.GetSamples(), $wanted.GetSamples()
        $equal = $offByOne = 0
        for ($i = 0; $i -lt $ours.Length; $i++) {
            $difference = [int]$ours[$i] - $theirs[$i]
            if ($difference -eq 0) { $equal++ } elseif ($difference * $difference -eq 1) { $offByOne++ }
        }
        ($equal + $offByOne) / $ours.Length | Should -BeGreaterOrEqual ($Command -match 'Corner' ? 0.97 : 0.999)
        $offByOne / ($equal + $offByOne) | Should -BeLessThan 0.1
    }

    It '<Command> on <Source> gives <Sigma>' -ForEach ($cases | Where-Object Sigma) {
        $measured = Import-Image "$Golden/$Source" | & ([scriptblock]::Create("`$input | $Command"))
        [Math]::Abs($measured.Sigma - $Sigma) | Should -BeLessThan 0.01
        [Math]::Abs($measured.Threshold - $Threshold) | Should -BeLessThan 0.05
    }
}
