# What a resumed run knows, and what the log says.
BeforeDiscovery { . "$PSScriptRoot/Support.ps1" }
BeforeAll {
    . "$PSScriptRoot/Support.ps1"
    . "$PSScriptRoot/PagedFiles.ps1"
}
AfterAll { Set-Location $Repository }

Describe 'A resumed run' {
    BeforeEach {
        Enter-Folder
        New-Pages in/a.png 5
        New-Pages in/b.tif 6, 7, 8
    }

    It 'refuses a new scan under an old name, <Name>, until it is forced' -ForEach @(
        @{ Name = 'even with an old date'; First = @{ SkipExistingIn = 'out' }; Change = { Set-Age in/a.png } }
        @{ Name = 'also without a ledger'; First = @{}; Change = { (Get-Item in/a.png).LastWriteTimeUtc = [datetime]::UtcNow.AddSeconds(3) } }
    ) {
        Import-Image in @First | Export-Image -Destination out
        New-Pages in/a.png 9
        & $Change
        foreach ($night in 1, 2) {
            Import-Image in -SkipExistingIn out | Export-Image -Destination out @quietly
            Get-ErrorId $faults | Should -Be 'SourceChanged'
            Get-Widths out/a.png | Should -Be 5
        }
        (Import-Image in -SkipExistingIn out | Export-Image -Destination out -Force -PassThru @strictly).Name | Should -Be 'a.png'
        Get-Widths out/a.png | Should -Be 9
    }

    It 'sees new content of the same size and date' -Skip:(-not $IsLinux) {
        New-Pages in/c.bmp 8
        Set-Age in/c.bmp
        Import-Image in -SkipExistingIn out | Export-Image -Destination out
        Edit-Image in/c.bmp -Flip Vertical | Export-Image -AsByteArray | Set-Content in/c.bmp -AsByteStream
        Set-Age in/c.bmp
        Import-Image in -SkipExistingIn out | Export-Image -Destination out @quietly
        Get-ErrorId $faults | Should -Be 'SourceChanged'
    }

    It 'takes sources that were only touched, or moved with the results, as done' {
        Import-Image in -SkipExistingIn out | Export-Image -Destination out
        Get-Content -Raw out/.imagefilters-ledger | Should -Not -BeLike "*$(Split-Path $PWD -Leaf)*"
        $null = New-Item -ItemType Directory moved
        Move-Item in moved/scans
        (Get-Item moved/scans/a.png).LastWriteTimeUtc = [datetime]::UtcNow.AddDays(1)
        Import-Image moved/scans -SkipExistingIn out | ForEach-Object { throw 'It was decoded.' } | Export-Image -Destination out @strictly
        Remove-Item out/.imagefilters-ledger -Force
        Import-Image moved/scans -SkipExistingIn out | Export-Image -Destination out @strictly
        $told.MessageData.Written, $told.MessageData.Skipped | Should -Be 0, 2
    }

    It 'does not mix the pages of two documents, and names the files of pages that are gone' {
        Import-Image in/b.tif -SkipExistingIn out | Export-Image -Destination out -Format Png
        New-Pages in/b.tif 9, 10, 11, 12
        Import-Image in/b.tif -SkipExistingIn out | Export-Image -Destination out -Format Png @quietly
        Get-ErrorId $faults | Should -Be 'SourceChanged'
        (Import-Image out).Width | Should -Be 6, 7, 8

        New-Pages in/b.tif 9, 10
        Import-Image in -SkipExistingIn out | Export-Image -Destination out -Format Png -Force @quietly
        "$warnings" | Should -BeLike '*b.tif*b-3.png*'
        $told.MessageData.SourceGone | Split-Path -Leaf | Should -Be 'b-3.png'
    }

    It 'names the results whose source is gone, and keeps them' {
        New-Pages other/c.png 5
        Import-Image in, other -SkipExistingIn out | Export-Image -Destination out
        Remove-Item in/*
        Import-Image in -SkipExistingIn out -WarningAction Ignore | Export-Image -Destination out @strictly
        $told.MessageData.SourceGone | Split-Path -Leaf | Should -Be 'a.png', 'b.tif'
        "$($told.MessageData)" | Should -BeLike '*2 results whose source is gone*'
        Get-Tree out | Should -Be 'a.png', 'b.tif', 'c.png'
    }

    It 'never takes a page as done whose name another source has, <Name>' -ForEach @(
        @{ Name = 'with a ledger'; Between = {} }
        @{ Name = 'without one'; Between = { Remove-Item out/.imagefilters-ledger -Force } }
    ) {
        New-Pages in/b-1.png 9
        foreach ($force in $false, $false, $true) {
            Import-Image in -SkipExistingIn out | Export-Image -Destination out -Format Png -Force:$force @quietly
            Get-ErrorId $faults | Should -Be 'TargetCollision'
            $faults[0].TargetObject | Should -BeLike '*b.tif'
            Get-Widths out/b-1.png | Should -Be 9
            & $Between
        }
    }

    It 'finishes a file that the pipeline has left short, which itself replaces none' {
        Import-Image in/b.tif | Where-Object Page -ne 2 | Export-Image -Destination out @quietly
        Import-Image in -SkipExistingIn out | Export-Image -Destination out @strictly
        Import-Image in/b.tif | Where-Object Page -ne 2 | Export-Image -Destination out -Force @quietly
        Get-ErrorId $faults | Should -Be 'PagesMissing'
        Get-Widths out/b.tif | Should -Be 6, 7, 8
    }

    It 'is the only kind to start a ledger, and starts none with -WhatIf' {
        Import-Image in | Export-Image -Destination out
        Import-Image in -SkipExistingIn out | Export-Image -Destination out -WhatIf
        Test-Path out/.imagefilters-ledger | Should -BeFalse
        Import-Image in -SkipExistingIn out | Export-Image -Destination out
        (Get-Item out/.imagefilters-ledger -Force).Attributes.HasFlag([IO.FileAttributes]::Hidden) | Should -BeTrue
    }

    It 'is the same after a command that writes as it begins' {
        function Read-Folder { begin { 'in' } }
        Import-Image in | Export-Image -Destination in/out -Suffix _x
        Read-Folder | Import-Image -Recurse -SkipExistingIn in/out | Export-Image -Destination in/out -Suffix _x @strictly
        $told.MessageData.Written, $told.MessageData.Skipped | Should -Be 0, 2
    }
}

Describe 'The ledger of release 1.3.0' {
    It 'tells what is done and what has changed, whatever the dates say' {
        Enter-Folder
        Copy-Item "$Repository/tests/pictures/release-1.3.0/resumed" . -Recurse -Force
        Set-Location resumed
        (Get-ChildItem out).FullName.ForEach({ Set-Age $_ })
        foreach ($target in @{ Destination = 'out'; Format = 'Png' }, @{ Path = 'out/all.pdf'; Combine = $true }) {
            Import-Image in -SkipExistingIn out | ForEach-Object { throw 'It was decoded.' } | Export-Image @target @strictly
            $told.MessageData.Skipped | Should -Be 2
        }

        New-Pages in/photo.jpg 9
        Set-Age in/photo.jpg
        Import-Image in -SkipExistingIn out | Export-Image -Destination out -Format Png @quietly
        Get-ErrorId $faults | Should -Be 'SourceChanged'
    }
}

Describe 'The log' {
    BeforeEach { Enter-Folder @{ 'in/a.png' = 'plain.png'; 'in/b.jpg' = 'cut-short.jpg'; 'in/c.png' = 'plain.png'; 'in/d.png' = 'plain.png'; 'in/é.png' = 'plain.png' } }

    It 'has every source and its outcome' {
        Import-Image in/a.png | Export-Image -Destination out
        Import-Image in -SkipExistingIn out -ErrorAction Ignore | Where-Object Name -ne d.png |
            ForEach-Object { $_.Name -eq 'c.png' ? ($_ | Set-ImageSize -Scale 0.5) : $_ } | Export-Image -Destination out -LogPath logs/log.csv
        $log = Import-Csv logs/log.csv
        $log.Source | Split-Path -Leaf | Should -Be 'a.png', 'b.jpg', 'c.png', 'd.png', 'é.png'
        $log.Outcome | Should -Be 'Skipped', 'Failed', 'Written', 'NotExported', 'Unchanged'
        $log[1].ErrorId, $log[2].Length, $log[2].Result | Should -Be 'TruncatedImage', (Get-Item out/c.png).Length, (Get-Item out/c.png).FullName
        $log[2].History | Should -BeLike 'Set-ImageSize*'
    }

    It 'says what the encoder has changed' {
        Import-Image in/a.png | Export-Image a.jpg -Quality 30 -LogPath log.csv
        (Import-Csv log.csv).ForEach({ $_.Outcome, ($_.History -match '30') }) | Should -Be 'Written', $true
    }

    It 'is written by a run that an error stops, and replaces only a log' {
        foreach ($run in 1, 2) { { Import-Image in -ErrorAction Stop | Export-Image -Destination "out$run" -LogPath log.csv } | Should -Throw }
        (Import-Csv log.csv).Outcome | Should -Be 'Unchanged', 'Failed'
        Set-Content log.csv 'precious'
        { Import-Image in/a.png | Export-Image b.png -LogPath log.csv } | Should -Throw -ErrorId 'InvalidParameter,*'
        Get-Content log.csv | Should -Be 'precious'
    }

    It 'keeps text from becoming a formula' {
        $formula = [pscustomobject]@{} | Add-Member ScriptMethod ToString { '=1+1' } -Force -PassThru
        $formula | Export-Image -Destination out -LogPath log.csv @quietly
        (Import-Csv log.csv).Source | Should -Be "'=1+1"
    }
}
