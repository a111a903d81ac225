BeforeAll { . "$PSScriptRoot/Support.ps1" }
AfterAll { Set-Location $Repository }

Describe 'Paths' {
    It 'takes <_> literally' -ForEach 'shot [1].png', 'été 写真.png', '$HOME `it''s.png' {
        $name = $_
        Enter-Folder @{ $name = 'plain.png'; 'shot 1.png' = 'grey.jpg' }
        Get-Item -LiteralPath $name | Export-Image -Destination 'out [a]'
        $name | Invoke-GMS3Filter | Export-Image -Path "named/$name"
        (Import-Image -LiteralPath $name | Export-Image -Destination 'out [b]' -PassThru).Name | Should -BeExactly $name
        Get-Tree | Where-Object { $_ -match '/' } | Should -BeExactly "named/$name", "out [a]/$name", "out [b]/$name"
    }

    It 'expands wildcards in -Path alone' {
        Enter-Folder @{ 'shot [1].png' = 'plain.png'; 'shot 1.png' = 'plain.png'; 'sub/shot 2.png' = 'plain.png'; 'sub/other.jpg' = 'grey.jpg' }
        (Import-Image 'shot [1].png').Name | Should -Be 'shot 1.png'
        (Import-Image 'shot `[1`].png').Name | Should -Be 'shot [1].png'
        (Import-Image 'shot ?.png' -Recurse).Name | Should -Be 'shot 1.png', 'shot 2.png'
        Import-Image '*.gif' -WarningVariable warnings -WarningAction SilentlyContinue
        "$warnings" | Should -BeLike '*No picture matches*'
        { '*.png' | Import-Image -ErrorAction Stop } | Should -Throw -ErrorId 'PathNotFound,*'
    }

    It 'resolves against the location, a PSDrive and ~' {
        Enter-Folder @{ 'in/a.png' = 'plain.png' }
        [Environment]::CurrentDirectory | Should -Not -Be $PWD.Path
        $null = New-PSDrive -Name Photos -PSProvider FileSystem -Root "$PWD/in"
        Import-Image Photos:/a.png | Export-Image -Destination Photos:/out
        Import-Image ./in/../in/a.png | Export-Image ./b.png
        Get-Tree | Should -Be 'b.png', 'in/a.png', 'in/out/a.png'
        Import-Image "~/$(New-Guid).png" -ErrorVariable faults -ErrorAction SilentlyContinue
        Split-Path $faults[0].TargetObject | Should -Be $HOME
    }
}

Describe 'Folders' {
    BeforeEach {
        Enter-Folder @{ 'in/a.jpg' = 'grey.jpg'; 'in/sub/B.PNG' = 'plain.png'; 'in/._a.jpg' = 'error-page.jpg'; 'in/a.THM' = 'grey.jpg'; 'in/scan.001' = 'fax.tif' }
        'Thumbs.db', '.DS_Store', 'a.xmp' | ForEach-Object { Set-Content "in/$_" 'not a picture' }
    }

    It 'reads the pictures, passes over the rest, and mirrors the tree' {
        (Import-Image in -ErrorAction Stop).Name | Should -Be 'a.jpg', 'scan.001'
        Import-Image in/ -Recurse -ErrorAction Stop | Measure-NoiseSigma | Export-Image -Destination out
        Get-Tree out | Should -BeExactly 'a.jpg', 'scan.001.tif', 'sub/B.PNG'
    }

    It 'reads a piped tree with Export-Image -Recurse' {
        'in' | Export-Image -Destination out -Recurse
        Get-Tree out | Should -BeExactly 'a.jpg', 'scan.001.tif', 'sub/B.PNG'
    }

    It 'opens a PDF only if it is asked for' {
        'pdfs/a.pdf', 'pdfs/drawing.ai' | ForEach-Object { $null = New-Item $_ -Value '%PDF-1.7 and no more' -Force }
        "$(Import-Image pdfs -ErrorAction Stop 3>&1)" | Should -BeLike '*No picture is in it. -IncludePdf*'
        "$(Import-Image pdfs/* -ErrorAction Stop 3>&1)" | Should -BeLike '*No picture matches*'
        @(
            { Import-Image pdfs -IncludePdf }, { Import-Image pdfs/*.pdf }, { Import-Image *.PDF -Recurse }, { Import-Image pdfs/a.pdf }
            { Get-Item pdfs/a.pdf | Import-Image }, { Get-Item pdfs | Export-Image -Destination out -IncludePdf }
        ) | ForEach-Object { $ErrorActionPreference = 'Continue'; (& $_ 2>&1).TargetObject | Should -Be (Convert-Path pdfs/a.pdf) }
    }

    It 'mirrors piped files with -RelativeTo' {
        Get-ChildItem in -Recurse -Include *.jpg, *.png | Export-Image -Destination out -RelativeTo in/sub -ErrorVariable faults -ErrorAction SilentlyContinue
        Get-ErrorId $faults | Should -Be 'InvalidTarget'
        Get-Item in/sub/B.PNG | Export-Image -Destination out -RelativeTo .
        Get-Tree out | Should -Be 'B.PNG', 'in/sub/B.PNG'
    }

    It 'reads a file once when its folder is piped too' {
        (Get-ChildItem in -Recurse -Exclude '*.*db', '*.xmp', '*.THM' | Import-Image).Name | Sort-Object | Should -Be 'a.jpg', 'B.PNG', 'scan.001'
    }

    It 'ends a link loop' -Skip:$IsWindows {
        $null = New-Item -ItemType SymbolicLink in/sub/up -Target '..'
        $null = New-Item -ItemType SymbolicLink in/again -Target "$PWD/in/sub"
        try { (Import-Image in -Recurse -ErrorAction Stop).SourcePath -replace '.*/in/' | Should -Be 'a.jpg', 'scan.001', 'sub/B.PNG' }
        finally {
            # Pester's own clean-up would follow the loop.
            [IO.File]::Delete("$PWD/in/sub/up")
        }
    }

    It 'does not read back a destination inside the source' {
        1..2 | ForEach-Object { Import-Image in -Recurse | Export-Image -Destination in/out -Force -ErrorAction Stop }
        Get-Tree in/out | Should -Be 'a.jpg', 'scan.001.tif', 'sub/B.PNG'
        Remove-Item in/out -Recurse
        1..2 | ForEach-Object { Get-ChildItem in -Recurse -Filter *.jpg | Export-Image -Destination in/out -RelativeTo in -Force -ErrorAction Stop }
        Get-Tree in/out | Should -Be 'a.jpg'
    }
}

Describe 'A piped object' {
    It 'names its file by <_>' -ForEach 'PSPath', 'LiteralPath' {
        Enter-Folder @{ 'a[1].png' = 'plain.png'; 'a1.png' = 'grey.jpg' }
        ([pscustomobject]@{ $_ = (Get-Item -LiteralPath 'a[1].png').PSPath } | Import-Image).Name | Should -Be 'a[1].png'
    }

    It 'may have the prefix of a long path' -Skip:(-not $IsWindows) {
        Enter-Folder @{ 'in/a.png' = 'plain.png' }
        (Import-Image "\\?\$(Convert-Path in)" -WarningAction Stop).Name | Should -Be 'a.png'
    }
}
