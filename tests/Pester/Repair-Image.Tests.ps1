BeforeAll {
    . "$PSScriptRoot/Support.ps1"
    $spoilt = Add-ImageNoise "$Samples/coffee.png" -Sigma 10 -Blur 1 -Seed 1
}

Describe 'Repair-Image' {
    It 'records what it found and did' {
        $steps = ($spoilt | Repair-Image -Scale 2).History.GetSteps()
        $steps.Command | Should -Be 'Add-ImageNoise', 'Repair-Image', 'Resize-BestNeighbor'
        [Math]::Abs($steps[1].Parameters['Sigma'] - 10) | Should -BeLessThan 1
        $steps[1].Parameters['Blur'] | Should -BeGreaterThan 0.8
        $steps[2].Parameters['Interpolation'] | Should -Be 'Learned'
    }

    It 'denoises at its best as Invoke-BM3DFilter does' {
        Get-PixelHash (Repair-Image "$Golden/colour.png" -Effort Best -Sharpen 0) | Should -Be (Get-PixelHash (Invoke-BM3DFilter "$Golden/colour.png"))
    }

    It 'leaves less noise as -Denoise rises' {
        $left = 0, 0.5, 1 | ForEach-Object { ($spoilt | Repair-Image -Denoise $_ -Sharpen 0 | Measure-NoiseSigma -Method Immerkaer).Sigma }
        $left[1] | Should -BeLessThan $left[0]
        $left[2] | Should -BeLessThan $left[1]
    }
}
