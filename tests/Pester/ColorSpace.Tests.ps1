BeforeDiscovery { . "$PSScriptRoot/Support.ps1" }

BeforeAll {
    . "$PSScriptRoot/Support.ps1"
    $reported = Join-Path $Repository 'tests/pictures/reported'
    $adobe = "$reported/dcf-adobergb.jpg"
}

Describe 'Export-Image -ColorSpace Srgb' {
    BeforeEach { Enter-Folder }
    AfterAll { Set-Location $Repository }

    It 'agrees with LittleCMS within 2 levels' -Skip:(-not (Test-Tool vips)) {
        $adobe | Export-Image ./adobe.png
        Invoke-Native 'vips', 'icc_transform', "$PWD/adobe.png", "$PWD/theirs.png", 'srgb', '--embedded'
        $ours = ($adobe | Export-Image ./ours.png -ColorSpace Srgb -PassThru | Import-Image).GetSamples()
        $theirs, $largest = (Import-Image ./theirs.png).GetSamples(), 0
        for ($at = 0; $at -lt $ours.Length; $at++) { $largest = [Math]::Max($largest, [Math]::Abs([int]$ours[$at] - $theirs[$at])) }
        $largest | Should -BeLessOrEqual 2
    }

    It 'gives a <_> an sRGB profile, and says what it did' -ForEach 'jpg', 'png', 'tif', 'webp' {
        $file = $adobe | Export-Image "./out.$_" -ColorSpace Srgb -PassThru -WarningVariable warnings
        ($file | Get-ImageInfo).ColorProfile | Should -BeLike 'sRGB*'
        $file.Changed | Should -BeTrue
        "$($file.History)" | Should -BeLike '*Adobe RGB*'
        $warnings | Should -BeNullOrEmpty
    }

    It 'converts bytes as it does files, and only once' {
        $bytes = $adobe | Export-Image -AsByteArray -Format Png -ColorSpace Srgb
        $again = , $bytes | Export-Image ./again.png -ColorSpace Srgb -PassThru
        $again.Changed | Should -BeFalse
        Get-PixelHash (Import-Image ./again.png) | Should -Be (Get-PixelHash ($adobe | Export-Image ./once.png -ColorSpace Srgb -PassThru | Import-Image))
    }

    It 'writes <_> as it would without' -ForEach 'profile.jpg', 'progressive.jpg' {
        $with, $without = @{ ColorSpace = 'Srgb' }, @{} | ForEach-Object -Begin { $source = "$Everyday/$_" } -Process {
            [Convert]::ToBase64String(($source | Export-Image -AsByteArray @_))
        }
        $with | Should -BeExactly $without
    }

    It 'writes no file for a picture that it cannot convert, and goes on' {
        # An ICC segment, the first of one, whose profile names RGB and then ends.
        Copy-WithSegment "$Everyday/progressive.jpg" broken.jpg ([Text.Encoding]::ASCII.GetBytes("ICC_PROFILE`0`u{1}`u{1}$('RGB ' * 6)")) -Marker 0xE2
        './broken.jpg', $adobe | Export-Image -Destination ./out -ColorSpace Srgb -ErrorVariable failures -ErrorAction SilentlyContinue
        Get-ErrorId $failures | Should -Be 'DamagedImage'
        "$failures" | Should -BeLike '*broken.jpg*colour profile is damaged*'
        Get-Tree ./out | Should -Be 'dcf-adobergb.jpg'
    }
}
