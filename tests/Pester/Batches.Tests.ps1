BeforeAll { . "$PSScriptRoot/Support.ps1" }
AfterAll { Set-Location $Repository }

Describe 'Targets' {
    BeforeEach { Enter-Folder @{ 'in/a.jpg' = 'grey.jpg'; 'in/a.png' = 'plain.png' } }

    It 'refuses the second input for one target, even with -Force' {
        Import-Image in | Export-Image -Destination out -Format Png -Force -ErrorVariable faults -ErrorAction SilentlyContinue
        Get-ErrorId $faults | Should -Be 'TargetCollision'
        $faults[0].TargetObject | Should -BeLike '*a.png'
        (Import-Image out/a.png).Channels | Should -Be 1
    }

    It 'never converts one source over another' {
        Import-Image in | Export-Image -Destination in -Format Png -Force -ErrorVariable faults -ErrorAction SilentlyContinue
        Get-ErrorId $faults | Should -Be 'TargetCollision'
        Get-PixelHash (Import-Image in/a.png) | Should -Be (Get-PixelHash (Import-Image "$Everyday/plain.png"))
    }

    It 'keeps names apart that differ by case, where the volume does' -Skip:(-not $IsLinux) {
        Copy-Item in/a.png in/A.png
        Import-Image in | Export-Image -Destination out -ErrorAction Stop
        Get-Tree out | Should -BeExactly 'A.png', 'a.jpg', 'a.png'
    }

    It 'never replaces a file with some of its pages or frames' {
        Enter-Folder @{ 'pages.tif' = 'pages.tif' }
        Import-Image pages.tif | Where-Object Channels -eq 3 | Export-Image pages.tif -Force -ErrorVariable faults -ErrorAction SilentlyContinue
        Import-Image pages.tif -Frame 2 | Export-Image pages.tif -Force -ErrorVariable +faults -ErrorAction SilentlyContinue
        Get-ErrorId $faults | Should -Be 'PagesMissing', 'PagesMissing'
        Import-Image pages.tif | Where-Object Channels -eq 3 | Export-Image some.tif -WarningVariable warnings -WarningAction SilentlyContinue
        "$warnings" | Should -BeLike '*2 of its 3 pages*'
        (Import-Image pages.tif, some.tif).PageCount | Should -Be 3, 3, 3, 2, 2
    }

    It 'keeps the times with -KeepTimestamp, in place too' {
        (Get-Item in/a.png).LastWriteTimeUtc = $then = [datetime]::new(2001, 2, 3, 4, 5, 6, [DateTimeKind]::Utc)
        (Invoke-GMS3Filter in/a.png | Export-Image in/a.png -Force -KeepTimestamp -PassThru).LastWriteTimeUtc | Should -Be $then
        (Invoke-GMS3Filter in/a.png | Export-Image b.png -PassThru).LastWriteTimeUtc | Should -BeGreaterThan $then
    }

    It 'keeps the mode of a replaced file, and a link to it' -Skip:$IsWindows {
        chmod 440 in/a.png
        $null = New-Item -ItemType SymbolicLink link.png -Target in/a.png
        Resize-BestNeighbor link.png | Export-Image link.png -Force
        (Get-Item in/a.png).UnixMode, (Get-Item link.png).LinkTarget, (Import-Image in/a.png).Width | Should -Be '-r--r-----', 'in/a.png', 192
    }

    It 'keeps the owner of a file that root replaces' -Skip:(-not $IsLinux -or -not [Environment]::IsPrivilegedProcess) {
        chown 1234:5678 in/a.png
        Invoke-GMS3Filter in/a.png | Export-Image in/a.png -Force
        stat -c '%u:%g' in/a.png | Should -Be '1234:5678'
    }
}

Describe 'A batch' {
    BeforeEach { Enter-Folder @{ 'in/a.png' = 'plain.png'; 'in/b.jpg' = 'grey.jpg'; 'in/c.png' = 'plain.png'; 'in/sub/d.tif' = 'pages.tif' } }

    It 'writes nothing with -WhatIf, not even a folder' {
        Import-Image in -Recurse | Export-Image -Destination out/deep -WhatIf -PassThru | Should -BeNullOrEmpty
        Test-Path out | Should -BeFalse
    }

    It 'stops at a bad source with -ErrorAction Stop, and keeps what came before' {
        Copy-Item "$Everyday/cut-short.jpg" in/b.jpg
        { Import-Image in -ErrorAction Stop | Export-Image -Destination out } | Should -Throw -ErrorId 'TruncatedImage,*'
        Get-Tree out | Should -Be 'a.png'
    }

    It 'stops at a failed write with -ErrorAction Stop, and writes nothing after it' {
        $null = New-Item -ItemType Directory out/b.jpg
        { Import-Image in -Recurse | Export-Image -Destination out -Force -ThrottleLimit 8 -ErrorAction Stop } | Should -Throw -ErrorId 'WriteFailed,*'
        Get-Tree out | Should -Be 'a.png'
    }

    It 'shows files done, of how many, and the time left' {
        $shell = [powershell]::Create().AddCommand('Import-Module').AddArgument($Manifest).AddStatement().AddCommand('Import-Image').AddArgument("$PWD/in").AddParameter('Recurse')
        $null = $shell.Invoke()
        $records = $shell.Streams.Progress | Where-Object Activity -eq 'Import-Image'
        $records.StatusDescription | Should -Be (0..4).ForEach({ "$_ of 4 files done" })
        $records[2].PercentComplete | Should -Be 50
        $records[2].SecondsRemaining | Should -BeGreaterThan 0
        $records[-1].RecordType | Should -Be 'Completed'
        $shell.Dispose()
    }

    It 'resumes without decoding what is done, with <Parameters.Keys>' -ForEach @(
        @{ Parameters = @{ Quality = 90 }; Lost = 'c.png'; Redone = 'c.png' }
        @{ Parameters = @{ Format = 'Webp'; Suffix = '-x' }; Lost = 'sub/d-x-2.webp'; Redone = 'd-x-2.webp' }
    ) {
        Import-Image in -Recurse | Export-Image -Destination out @Parameters
        Remove-Item "out/$Lost"
        Set-Content in/a.png 'would be an error if it were read'
        (Get-Item in/a.png).LastWriteTimeUtc = [datetime]::new(2001, 2, 3)
        (Import-Image in -Recurse -SkipExistingIn out -ErrorAction Stop | Export-Image -Destination out @Parameters -PassThru -ErrorAction Stop).Name | Should -Be $Redone
    }

    It 'finds results of another format with no export in the pipeline' {
        Import-Image in -Recurse | Export-Image -Destination out -Format Bmp
        Remove-Item out/b.bmp
        (Import-Image in -Recurse -SkipExistingIn out).Name | Should -Be 'b.jpg'
    }

    It 'does not take the results beside the sources for sources' {
        Import-Image in/a.png | Export-Image -Destination in -Suffix '-x'
        (Import-Image in -SkipExistingIn in | Export-Image -Destination in -Suffix '-x' -PassThru).Name | Should -Be 'b-x.jpg', 'c-x.png'
    }
}
