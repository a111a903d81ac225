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
