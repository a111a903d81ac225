BeforeAll { . "$PSScriptRoot/Support.ps1" }

Describe 'Set-ImageSize' {
    It 'makes 96x64 into <Size> with <Parameters.Keys>' -ForEach @(
        @{ Parameters = @{ Width = 48 }; Size = '48x32' }
        @{ Parameters = @{ Height = 128 }; Size = '192x128' }
        @{ Parameters = @{ Width = 30; Height = 30 }; Size = '30x20' }
        @{ Parameters = @{ Scale = 0.001 }; Size = '1x1' }
    ) {
        Set-ImageSize "$Everyday/plain.png" @Parameters | ForEach-Object { "$($_.Width)x$($_.Height)" } | Should -Be $Size
    }

    It 'has a resampler behind every name' {
        [Enum]::GetNames([ImageFilters.Cmdlets.Resampler]) | ForEach-Object { (Set-ImageSize "$Everyday/deep.png" -Scale 0.5 -Resampler $_).Width } | Should -Be (, 48 * 17)
    }

    It 'needs a box or a scale, and not both' {
        { Set-ImageSize "$Everyday/plain.png" } | Should -Throw -ErrorId 'InvalidParameter,*'
        { Set-ImageSize "$Everyday/plain.png" -Width 5 -Scale 2 } | Should -Throw -ErrorId 'InvalidParameter,*'
    }

    It 'refuses a result over the limit' {
        { Set-ImageSize "$Everyday/plain.png" -Width 2000000000 -ErrorAction Stop } | Should -Throw -ErrorId 'ImageTooLarge,*'
    }
}

Describe 'Resize-BestNeighbor' {
    It 'ends a chain of the headline commands' {
        $image = Import-Image "$Everyday/grey.jpg" | Invoke-GMS3Filter | Invoke-GlasSharpen | Resize-BestNeighbor -Factor 3
        $image.Width, $image.Height, $image.Channels | Should -Be 288, 192, 1
        $image.History.GetSteps().Command | Should -Be 'Invoke-GMS3Filter', 'Invoke-GlasSharpen', 'Resize-BestNeighbor'
    }

    It 'is bound by the limit that the picture was imported under' {
        $image = Import-Image "$Everyday/plain.png" -MaxMegapixels 0.01
        { $image | Resize-BestNeighbor -ErrorAction Stop } | Should -Throw -ErrorId 'ImageTooLarge,*' -ExpectedMessage '*plain.png*192x128*'
        ($image | Resize-BestNeighbor -MaxMegapixels 1).Width | Should -Be 192
    }

    It 'refuses an even window' {
        { Resize-BestNeighbor "$Everyday/plain.png" -WindowSize 4 } | Should -Throw -ErrorId 'InvalidParameter,*'
    }
}

Describe 'Set-ImageSize for a box' {
    It 'gives <Size> for 96x64 with <Parameters.Keys>' -ForEach @(
        @{ Parameters = @{ Width = 30; Height = 50; Mode = 'Fill' }; Size = '30x50' }
        @{ Parameters = @{ Width = 200; Height = 200; Mode = 'Fill' }; Size = '200x200' }
        @{ Parameters = @{ Width = 200; Height = 200; Mode = 'Fill'; ShrinkOnly = $true }; Size = '64x64' }
        @{ Parameters = @{ Width = 48; Height = 200; ShrinkOnly = $true }; Size = '48x32' }
        @{ Parameters = @{ Scale = 3; ShrinkOnly = $true }; Size = '96x64' }
    ) {
        $result = Set-ImageSize "$Everyday/plain.png" @Parameters
        "$($result.Width)x$($result.Height)" | Should -Be $Size
    }

    It 'fills from the middle, and leaves a small picture as it is' {
        $image = Import-Image "$Everyday/plain.png"
        Get-PixelHash ($image | Set-ImageSize -Width 64 -Height 64 -Mode Fill -Anchor Center) | Should -Be (Get-PixelHash $image.Crop(16, 0, 64, 64))
        Get-PixelHash ($image | Set-ImageSize -Width 500 -ShrinkOnly -Resampler Spline) | Should -Be (Get-PixelHash $image)
        { $image | Set-ImageSize -Width 64 -Mode Fill } | Should -Throw -ErrorId 'InvalidParameter,*'
    }

    It 'hands on a JPEG that -ShrinkOnly has no need to shrink as it is' {
        Enter-Folder
        $result = Set-ImageSize "$Everyday/progressive.jpg" -Width 500 -ShrinkOnly
        $result.Changed | Should -BeFalse
        $result | Export-Image result.jpg
        Import-Image "$Everyday/progressive.jpg" | Export-Image copy.jpg
        (Get-FileHash result.jpg).Hash | Should -Be (Get-FileHash copy.jpg).Hash
    }

    It 'halves a checker to 128, and to 188 in linear light' {
        $checker = Import-Image "$Repository/tests/pictures/reported/checker.png"
        $false, $true | ForEach-Object { ($checker | Set-ImageSize -Scale 0.5 -Linear:$_).GetPixel(8, 8)[0] } | Should -Be 128, 188
    }
}

Describe 'A factor with a fraction' {
    It 'is refused by <Command>, which points to Set-ImageSize' -ForEach @(
        @{ Command = 'Resize-BestNeighbor'; Name = 'Factor' }
        @{ Command = 'Repair-Image'; Name = 'Scale' }
    ) {
        foreach ($fraction in @{ $Name = 1.5 }, @{ $Name = '2.5' }) { { & $Command "$Everyday/plain.png" @fraction } | Should -Throw '*Set-ImageSize -Scale*' }
        $whole = @{ $Name = 2.0 }
        (& $Command "$Everyday/plain.png" @whole).Width | Should -Be 192
    }

    It 'is still rounded where it is a size in pixels' {
        (Set-ImageSize "$Everyday/plain.png" -Width 47.6).Width | Should -Be 48
    }
}
