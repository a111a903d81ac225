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
        $restored = $given | Repair-Image -Force:($_ -ge 80) | Export-Image "$TestDrive/restored-$_.jpg" -PassThru
        $before, $after = ($given, $restored | Measure-ImageQuality -Reference $truth).Psnr
        $after | Should -BeGreaterThan ($before + 0.3)
        $restored.Length | Should -BeLessThan (2.5 * $given.Length)
    }

    It 'passes a good JPEG on with its data, unless it is given <Name>' -ForEach @(
        @{ Name = '-Force'; Asked = @{ Force = $true } }
        @{ Name = '-Denoise'; Asked = @{ Denoise = 1 } }
        @{ Name = '-Sigma'; Asked = @{ Sigma = 2 } }
    ) {
        $file = Import-Image "$Samples/coffee.png" | Export-Image "$TestDrive/good.jpg" -Quality 90 -Force -PassThru
        $passed, $copy = ($file | Repair-Image), ($file | Import-Image | Export-Image "$TestDrive/copy.jpg" -Force -PassThru)
        $passed.Changed | Should -BeFalse
        ($passed | Export-Image "$TestDrive/passed.jpg" -Force -PassThru | Get-FileHash).Hash | Should -Be ($copy | Get-FileHash).Hash
        Get-PixelHash (Import-Image "$TestDrive/passed.jpg") | Should -Be (Get-PixelHash ($file | Import-Image))
        ($file | Repair-Image @Asked).Changed | Should -BeTrue
    }

    It 'gives the same file with a resize that changes nothing before or after it: quality <_>' -ForEach 60, 95 {
        $file = Import-Image "$Samples/chelsea.png" | Export-Image "$TestDrive/cat-$_.jpg" -Quality $_ -PassThru
        $results = @(
            $file | Repair-Image -Force
            $file | Set-ImageSize -Width 2000 -ShrinkOnly | Repair-Image -Force
            $file | Repair-Image -Force | Set-ImageSize -Width 2000 -ShrinkOnly
        )
        $hashes = $results | ForEach-Object { ($_ | Export-Image "$TestDrive/same.jpg" -Force -PassThru | Get-FileHash).Hash }
        $results.Changed | Should -Be $true, $true, $true
        @($hashes | Select-Object -Unique).Count | Should -Be 1
    }

    It 'says in plain words why it did not sharpen' {
        "$(Repair-Image "$Samples/coffee.png" -Sharpen 5 -Verbose 4>&1)" | Should -BeLike '*not sharpened, since it is sharp already*'
    }

    It 'leaves less noise as -Denoise rises' {
        $left = 0, 0.5, 1, 2 | ForEach-Object { ($spoilt | Repair-Image -Denoise $_ -Sharpen 0 | Measure-NoiseSigma -Method Immerkaer).Sigma }
        $left[1] | Should -BeLessThan $left[0]
        $left[2] | Should -BeLessThan $left[1]
        $left[3] | Should -BeLessThan $left[2]
    }
}

Describe 'Repair-Image on a shaken picture' {
    BeforeAll {
        # The mean of twelve copies along a curve.
        $sharp = (Import-Image "$Samples/camera.png").Crop(120, 60, 260, 260)
        $sums = [double[]]::new(240 * 240 * $sharp.Channels)
        foreach ($step in 0..11) {
            $copy = $sharp.Crop($step, [int]($step * $step / 14), 240, 240).GetSamples()
            for ($at = 0; $at -lt $sums.Length; $at++) { $sums[$at] += $copy[$at] / 12 }
        }
        $shaken = [ImageFilters.RasterImage]::FromSamples(240, 240, $sharp.Channels, [byte[]]$sums)
    }

    It 'undoes the shake that Measure-ImageDamage finds, and says so' {
        $found = $shaken | Measure-ImageDamage
        $found.IsShaken, $found.NeedsRepair | Should -Be $true, $true
        $said, $result = $shaken | Repair-Image -Verbose 4>&1
        "$said" | Should -BeLike '*camera shake of*Undid the shake*'
        $result.History.GetSteps()[-1].Parameters['Blur'] | Should -Be $found.Blur
        ($result | Measure-ImageDamage).Blur | Should -BeLessThan 1
    }

    It 'leaves it with -Sharpen 0' {
        ($shaken | Repair-Image -Sharpen 0).Changed | Should -BeFalse
    }
}
