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

    It 'uses what a JPEG says of its compression, until a step has changed the pixels' {
        $file = Import-Image "$Samples/chelsea.png" | Export-Image "$TestDrive/cat.jpg" -Quality 40 -PassThru
        ($file | Repair-Image).History.GetSteps()[-1].Parameters['JpegQuality'] | Should -Be 40
        ($file | Set-ImageSize -Scale 0.9 | Repair-Image).History.GetSteps()[-1].Parameters.ContainsKey('JpegQuality') | Should -BeFalse
    }

    It 'makes a JPEG of quality <_> better from file to file' -ForEach 30, 75, 90 {
        $truth = Import-Image "$Samples/coffee.png"
        $given = $truth | Export-Image "$TestDrive/given-$_.jpg" -Quality $_ -PassThru
        $restored = $given | Repair-Image | Export-Image "$TestDrive/restored-$_.jpg" -PassThru
        $before, $after = ($given, $restored | Measure-ImageQuality -Reference $truth).Psnr
        $after | Should -BeGreaterThan ($before + 0.3)
    }

    It 'leaves less noise as -Denoise rises' {
        $left = 0, 0.5, 1, 2 | ForEach-Object { ($spoilt | Repair-Image -Denoise $_ -Sharpen 0 | Measure-NoiseSigma -Method Immerkaer).Sigma }
        $left[1] | Should -BeLessThan $left[0]
        $left[2] | Should -BeLessThan $left[1]
        $left[3] | Should -BeLessThan $left[2]
    }
}
