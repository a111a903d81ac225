BeforeAll {
    . "$PSScriptRoot/Support.ps1"
    Enter-Folder
    $coffee = Import-Image "$Samples/coffee.png"
    $coffee | Export-Image in/clean.png
    $coffee | Export-Image in/coarse.jpg -Quality 40
    $coffee | Add-ImageNoise -Sigma 10 -Seed 1 | Export-Image in/noisy.png
    $coffee | Add-ImageNoise -Sigma 0 -Blur 2.5 | Export-Image in/unfocused.png
    $found = Measure-ImageDamage in
}
AfterAll { Set-Location $Repository }

Describe 'Measure-ImageDamage' {
    It 'finds the noisy, the compressed and the blurred' {
        ($found | Where-Object Sigma -gt 3).Name | Should -Be 'noisy.png'
        ($found | Where-Object Blur -gt 1.5).Name | Should -Be 'unfocused.png'
        $found.JpegQuality | Should -Be $null, 40, $null, $null
        $found.Content | Should -Be (, 'Photograph' * 4)
    }

    It 'says so in plain words' {
        $found[1].Findings | Should -BeLike '*JPEG compression at quality 40*'
        $found[2].Findings | Should -BeLike 'strong noise*'
        $found[3].Findings | Should -BeLike '*a missed focus*'
    }

    It 'gives each finding one whole line of a table that is <_> columns wide' -ForEach 80, 120 {
        $lines = ($found[1] | Out-String -Stream -Width $_).Where({ $_ }) | Select-Object -Skip 2
        $lines.Substring(48).TrimEnd() -join ' and ' | Should -Be $found[1].Findings
        $lines[-1].Trim() | Should -Be 'JPEG compression at quality 40'
    }

    It 'knows what Repair-Image would change, and stands for its picture' {
        $found.NeedsRepair | Should -Be $false, $true, $true, $false
        ($found | Repair-Image).Changed | Should -Be $found.NeedsRepair
    }

    It 'gives the noise that <Command> works with' -ForEach @(
        @{ Command = 'Invoke-GMS3Filter' }, @{ Command = 'Invoke-BM3DFilter' }, @{ Command = 'Repair-Image' }
    ) {
        $small = (Import-Image in/noisy.png).Crop(200, 100, 160, 120)
        $sigma = ($small | Measure-ImageDamage).Sigma
        ($small | Measure-NoiseSigma).Sigma | Should -Be $sigma
        [Math]::Abs(($small | & $Command).History.GetSteps()[-1].Parameters['Sigma'] - $sigma) | Should -BeLessThan 1e-9
    }

    It 'exports cleanly' {
        ($found | ConvertTo-Json | ConvertFrom-Json)[1].Content | Should -Be 'Photograph'
        ($found | ConvertTo-Csv | ConvertFrom-Csv)[1].JpegQuality | Should -Be '40'
    }

    It 'names a bad file, and goes on' {
        Set-Content broken.jpg 'no picture'
        $rest = Measure-ImageDamage broken.jpg, in/clean.png -ErrorVariable faults -ErrorAction SilentlyContinue
        $rest.Name | Should -Be 'clean.png'
        "$faults" | Should -BeLike '*broken.jpg*'
    }
}
