BeforeDiscovery { . "$PSScriptRoot/Support.ps1" }
BeforeAll {
    . "$PSScriptRoot/Support.ps1"
    $quietly = @{ ErrorVariable = 'faults'; ErrorAction = 'SilentlyContinue'; WarningVariable = 'warnings'; WarningAction = 'SilentlyContinue' }
    function Get-PageHash([string[]] $Path) { Import-Image $Path | ForEach-Object { Get-PixelHash $_ } }
}
AfterAll { Set-Location $Repository }

Describe 'Export-Image -Combine' {
    BeforeEach {
        Enter-Folder @{ 'in/a.png' = 'plain.png'; 'in/b.tif' = 'pages.tif'; 'in/c.jpg' = 'grey.jpg' }
        $pages = Get-PageHash in
    }

    It 'puts every page into one file, in the order of the pipeline' {
        $file = (Import-Image in)[4..0] | Export-Image all.tif -Combine -PassThru -WarningAction Stop
        Get-PageHash all.tif | Should -Be $pages[4..0]
        $file.Source -split ' \| ' | Should -Be (Get-ChildItem in).FullName[2..0]
        $file.SourceLength | Should -Be (Get-ChildItem in | Measure-Object Length -Sum).Sum
    }

    It 'writes pages that libtiff finds' -Skip:(-not (Test-Tool tiffinfo)) {
        Get-ChildItem in | Export-Image all.tif -Combine
        (tiffinfo all.tif) -match 'Image Width' -replace '\D+(\d+).*', '$1' | Should -Be (Import-Image in).Width
    }

    It 'takes bytes and streams, and gives bytes' {
        $bytes = [IO.File]::ReadAllBytes("$PWD/in/a.png"), [IO.MemoryStream]::new([IO.File]::ReadAllBytes("$PWD/in/b.tif")) |
            Export-Image -AsByteArray -Format Tiff -Combine
        , $bytes | Import-Image | ForEach-Object { Get-PixelHash $_ } | Should -Be $pages[0..3]
    }

    It 'gives a file to each path of a script block' {
        Import-Image in | Export-Image -Path { $_.BaseName -eq 'c' ? 'second.tif' : 'first.tif' } -Combine
        (Get-ImageInfo first.tif, second.tif).PageCount | Should -Be 4, 1
    }

    It 'takes what could be read into a variable, and warns of pages that are missing' {
        Copy-Item "$Everyday/cut-short.jpg" in/a.jpg
        $readable = Import-Image in -ErrorAction Ignore
        $readable | Where-Object Page -ne 2 | Export-Image all.tif -Combine @quietly
        Get-PageHash all.tif | Should -Be $pages[0, 1, 3, 4]
        "$warnings" | Should -BeLike '*b.tif*2 of its 3 pages*'
    }

    It 'writes nothing when it is stopped, has no picture, or is only asked what it would do' {
        { Import-Image in | ForEach-Object { $_.BaseName -ne 'c' ? $_ : $(throw 'stop') } | Export-Image all.tif -Combine } | Should -Throw 'stop'
        @() | Export-Image all.tif -Combine
        Import-Image in | Export-Image all.tif -Combine -WhatIf
        Get-Tree | Should -Be 'in/a.png', 'in/b.tif', 'in/c.jpg'
    }

    It 'gives one error for a target that exists' {
        Set-Content all.tif 'precious'
        Import-Image in | Export-Image all.tif -Combine @quietly
        Get-ErrorId $faults | Should -Be 'TargetExists'
        Get-Content all.tif | Should -Be 'precious'
    }

    It 'does not read its earlier result back in from the folder' {
        1..3 | ForEach-Object { Import-Image in | Export-Image in/all.tif -Combine -Force -ErrorAction Stop }
        Get-PageHash in/all.tif | Should -Be $pages
    }

    It 'adds to its earlier result when that is piped in, and says so' {
        Import-Image in | Export-Image in/all.tif -Combine
        Get-Item in/all.tif, in/c.jpg | Export-Image in/all.tif -Combine -Force @quietly
        Get-PageHash in/all.tif | Should -Be ($pages + $pages[4])
        "$warnings" | Should -BeLike '*earlier -Combine*'
    }

    It 'replaces one of its sources only with all the pages of that' {
        Import-Image in | Where-Object Page -ne 2 | Export-Image in/b.tif -Combine -Force @quietly
        Get-ErrorId $faults | Should -Be 'PagesMissing'
        Import-Image in | Where-Object BaseName -ne b | Export-Image in/b.tif -Combine -Force @quietly
        Get-ErrorId $faults | Should -Be 'TargetCollision'
        Get-PageHash in | Should -Be $pages

        Import-Image in | Export-Image in/b.tif -Combine -Force -ErrorAction Stop
        Get-PageHash in/b.tif | Should -Be $pages
        Get-PageHash in | Should -HaveCount 7
    }

    It 'refuses <Name> before any work' -ForEach @(
        @{ Name = 'a format without pages'; Parameters = @{ Path = 'all.png' } }
        @{ Name = 'a folder'; Parameters = @{ Destination = 'out' } }
        @{ Name = 'bytes of no format'; Parameters = @{ AsByteArray = $true } }
    ) {
        { Import-Image in | Export-Image @Parameters -Combine } | Should -Throw '*-Combine*' -ErrorId 'InvalidParameter,*'
    }
}
