# Help.Tests.ps1 runs every recipe. These check what some of them promise.
BeforeAll {
    . "$PSScriptRoot/Support.ps1"
    . "$PSScriptRoot/ReportSupport.ps1"
}
AfterAll { Set-Location $Repository }

Describe 'The README' {
    BeforeEach { Enter-ExampleFolder }

    It 'reports on a tree, and repairs what needs it' {
        & (Get-Example README.md ImageFilters)
        Get-Tree restored | Should -Be (Get-Tree photos)
        $rows = Get-ReportRow
        $rows.Count | Should -Be 5
        ($rows | Where-Object name -eq noisy.png).brief | Should -BeLike '*cleaned*'
        (Measure-NoiseSigma restored/noisy.png).Sigma | Should -BeLessThan ((Measure-NoiseSigma photos/noisy.png).Sigma / 2)
        Get-PixelHash (Import-Image restored/coffee.png) | Should -Be (Get-PixelHash (Import-Image photos/coffee.png))
    }

    It 'brightens an album, and makes a PDF of straight pages' {
        Copy-Item "$Repository/tests/pictures/pages/crooked.jpg" scans
        & (Get-Example README.md Use)
        ((Import-Image brighter/dark.jpg).GetSamples() | Measure-Object -Average).Average | Should -BeGreaterThan 70
        (Get-ImageInfo clean.pdf).PageCount | Should -Be 2
        'smooth', 'calm', 'sharp', 'large' | ForEach-Object { (Get-Tree $_).Count } | Should -Be 4, 4, 4, 4
        $left = (Import-Image clean.pdf -Frame 1 | Optimize-Scan -Step Straighten).History.GetSteps()[-1].Parameters['Angle']
        [Math]::Abs($left) | Should -BeLessThan 0.3
    }
}

Describe 'The recipe' {
    BeforeEach { Enter-ExampleFolder }

    It 'keeps a log of the night, and finds nothing to do in the next' {
        & (Get-Example docs/recipes.md 'A nightly job')
        $rows = Import-Csv logs/*.csv
        $rows.Count | Should -Be 5
        ($rows | Where-Object Source -like '*noisy.png').Changed | Should -Be 'True'
        Remove-Item logs -Recurse
        & (Get-Example docs/recipes.md 'A nightly job') 3>$null
        (Import-Csv logs/*.csv).Outcome | Should -Be (, 'Skipped' * 5)
    }

    It 'sorts by date' {
        & (Get-Example docs/recipes.md 'Sort by date')
        Get-Tree sorted | Should -Be '2021/03/night.jpg', 'undated/coffee.png', 'undated/noisy.png', 'undated/old.jpg', 'undated/phone.jpg'
        Get-Tree by-year | Should -Be '2021/night.jpg', 'undated/old.jpg', 'undated/phone.jpg'
    }

    It 'makes a directory photo' {
        Copy-Item "$Samples/rocket.jpg" photos/phone.jpg
        $info = . (Get-Example docs/recipes.md 'A directory photo')
        $info.Format, $info.Width, $info.Height | Should -Be 'JPEG', 96, 96

        # As .NET sees it, and so Set-ADUser: PowerShell itself looks through a wrapper.
        [Type]::GetTypeArray([object[]]@{ thumbnailPhoto = $photo }.Values) | Should -Be ([byte[]])
        $photo.Length | Should -BeLessThan 10KB
    }

    It 'makes a folder for the web' {
        Copy-Item "$Everyday/phone.jpg" photos
        Set-ImageSize "$Samples/coffee.png" -Width 1700 -Resampler Box | Export-Image photos/large.jpg -WarningAction Ignore
        & (Get-Example docs/recipes.md 'A folder for the web') 3>$null
        (Get-ImageInfo web/large.jpg, web/coffee.jpg).Width | Should -Be 1600, 96
        (Get-Item web/large.jpg).Length | Should -BeLessOrEqual 200KB
        (Get-Item web/large.jpg).Length | Should -BeGreaterThan 170KB
        (Get-ImageInfo photos/phone.jpg, web/phone.jpg).Latitude | Should -Be 10, $null
    }
}
