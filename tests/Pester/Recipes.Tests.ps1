# Help.Tests.ps1 runs every recipe. These check what some of them promise.
BeforeAll {
    . "$PSScriptRoot/Support.ps1"
    function Get-Recipe([string] $Title) {
        $section = (Get-Content -Raw "$Repository/docs/recipes.md") -split '(?m)^## ' -like "$Title*"
        [scriptblock]::Create([regex]::Matches($section, '(?s)```powershell\n(.*?)```').ForEach({ $_.Groups[1].Value }) -join "`n")
    }
}
AfterAll { Set-Location $Repository }

Describe 'The recipe' {
    BeforeEach { Enter-ExampleFolder }

    It 'sorts by date' {
        & (Get-Recipe 'Sort by date')
        Get-Tree sorted | Should -Be '2021/03/night.jpg', 'undated/coffee.png', 'undated/noisy.png', 'undated/old.jpg', 'undated/phone.jpg'
        Get-Tree by-year | Should -Be '2021/night.jpg', 'undated/old.jpg', 'undated/phone.jpg'
    }

    It 'makes a directory photo' {
        Copy-Item "$Samples/rocket.jpg" photos/phone.jpg
        $info = . (Get-Recipe 'A directory photo')
        $info.Format, $info.Width, $info.Height, ($photo -is [byte[]]) | Should -Be 'JPEG', 96, 96, $true
        $photo.Length | Should -BeLessThan 10KB
    }

    It 'makes a folder for the web' {
        Copy-Item "$Everyday/phone.jpg" photos
        Set-ImageSize "$Samples/coffee.png" -Width 1700 -Resampler Box | Export-Image photos/large.jpg -WarningAction Ignore
        & (Get-Recipe 'A folder for the web') 3>$null
        (Get-ImageInfo web/large.jpg, web/coffee.jpg).Width | Should -Be 1600, 96
        (Get-Item web/large.jpg).Length | Should -BeLessOrEqual 200KB
        (Get-Item web/large.jpg).Length | Should -BeGreaterThan 170KB
        (Get-ImageInfo photos/phone.jpg, web/phone.jpg).Latitude | Should -Be 10, $null
    }
}
