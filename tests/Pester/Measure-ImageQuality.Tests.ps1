BeforeAll { . "$PSScriptRoot/Support.ps1" }
AfterAll { Set-Location $Repository }

Describe 'Measure-ImageQuality' {
    It 'takes an image, a file or a folder as the reference' {
        $noisy = Add-ImageNoise "$Everyday/plain.png" -Sigma 5 -Seed 1
        $scores = foreach ($reference in (Import-Image "$Everyday/plain.png"), "$Everyday/plain.png", (Get-Item "$Everyday/plain.png"), $Everyday) {
            ($noisy | Measure-ImageQuality -Reference $reference).Psnr
        }
        $scores | Should -Be (, $scores[0] * 4)
        [Math]::Abs($scores[0] - 20 * [Math]::Log10(255 / 5)) | Should -BeLessThan 0.3
    }

    It 'matches a tree by name, whatever the extension' {
        Enter-Folder @{ 'truth/sub/a.jpg' = 'grey.jpg'; 'truth/a.png' = 'plain.png'; 'made/lonely.png' = 'plain.png' }
        Import-Image truth -Recurse | Export-Image -Destination made -Format Tiff
        $scores = Import-Image made -Recurse | Measure-ImageQuality -Reference truth -ErrorVariable faults -ErrorAction SilentlyContinue
        $scores.Psnr | Should -Be (, [double]::PositiveInfinity * 2)
        Get-ErrorId $faults | Should -Be 'ReferenceNotFound'
    }

    It 'gives only the sharpness without a reference, and less of it after a blur' {
        $sharp = Measure-ImageQuality "$Everyday/plain.png"
        $sharp.Psnr, $sharp.Ssim | Should -Be $null, $null
        (Add-ImageNoise "$Everyday/plain.png" -Blur 1 | Measure-ImageQuality).Sharpness | Should -BeLessThan $sharp.Sharpness
    }

    It 'gives both sizes when they differ' {
        { Measure-ImageQuality "$Everyday/plain.png" -Reference "$Golden/colour.png" -ErrorAction Stop } |
            Should -Throw -ErrorId 'SizeMismatch,*' -ExpectedMessage '*plain.png*96x64*colour.png*67x45*'
    }

    It 'names a reference that is missing or broken' {
        { Measure-ImageQuality "$Everyday/plain.png" -Reference "$Everyday/absent.png" } | Should -Throw -ErrorId 'InvalidParameter,*'
        { Measure-ImageQuality "$Everyday/plain.png" -Reference "$Everyday/empty.png" -ErrorAction Stop } | Should -Throw -ErrorId 'ReferenceUnreadable,*' -ExpectedMessage '*empty.png*'
    }
}
