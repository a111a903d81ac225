# Nothing that goes into a run is lost: what a resumed run knows, and when a file of several pages counts as whole.
BeforeDiscovery { . "$PSScriptRoot/Support.ps1" }
BeforeAll {
    . "$PSScriptRoot/Support.ps1"
    $quietly = @{
        ErrorVariable = 'faults'; ErrorAction = 'SilentlyContinue'; WarningVariable = 'warnings'; WarningAction = 'SilentlyContinue'; InformationVariable = 'told'
    }
    $strictly = @{ ErrorAction = 'Stop'; WarningAction = 'Stop'; InformationVariable = 'told' }

    # A file with a page of each width, which tells the pages apart.
    function New-Pages([string] $Path, [int[]] $Width) {
        $pages = $Width.ForEach({ [ImageFilters.RasterImage]::FromSamples($_, 4, 1, [byte[]](1..(4 * $_))) })
        $extension = [IO.Path]::GetExtension($Path).TrimStart('.')
        $null = [IO.Directory]::CreateDirectory((Split-Path "$PWD/$Path"))
        [IO.File]::WriteAllBytes("$PWD/$Path", ($pages | Export-Image -AsByteArray -Format $extension -Combine:($Width.Count -gt 1)))
    }

    # By libtiff or Poppler, where they are there.
    function Get-Widths([string] $Path) {
        if ($Path -like '*.tif' -and (Test-Tool tiffinfo)) { return [int[]]@((tiffinfo $Path) -match 'Image Width' -replace '\D+(\d+).*', '$1') }
        if ($Path -like '*.pdf' -and (Test-Tool pdfimages)) { return [int[]]@(pdfimages -list $Path | Select-Object -Skip 2 | ForEach-Object { (-split $_)[3] }) }
        (Import-Image -LiteralPath $Path).Width
    }

    function Set-Age([string] $Path) { (Get-Item $Path).LastWriteTimeUtc = [datetime]::new(2001, 2, 3) }
    function Get-State([string] $Folder) { Get-ChildItem $Folder -Recurse -File | Where-Object Name -notlike '.*' | ForEach-Object { "$($_.Name) $($_.LastWriteTimeUtc.Ticks) $((Get-FileHash $_).Hash)" } }
}
AfterAll { Set-Location $Repository }

Describe 'A combined file' {
    BeforeEach {
        Enter-Folder
        5..7 | ForEach-Object { New-Pages "in/$_.png" $_ }
    }

    It 'stays whole when a source is cut short, read by <Name>' -ForEach @(
        @{ Name = 'one command'; Job = { Import-Image in -ErrorAction Ignore | Export-Image all.pdf -Combine -Force @quietly } }
        @{ Name = 'a loop'; Job = { Get-ChildItem in | ForEach-Object { Import-Image $_ -ErrorAction Ignore } | Export-Image all.pdf -Combine -Force @quietly } }
        @{ Name = 'a variable'; Job = { $all = Import-Image in -ErrorAction Ignore; $all | Export-Image all.pdf -Combine -Force @quietly } }
        @{ Name = 'a script block'; Job = { Import-Image in -ErrorAction Ignore | Export-Image { 'all.pdf' } -Combine -Force @quietly } }
    ) {
        Import-Image in | Export-Image all.pdf -Combine
        [IO.File]::WriteAllBytes("$PWD/in/6.png", [IO.File]::ReadAllBytes("$PWD/in/6.png")[0..40])
        . $Job
        Get-ErrorId $faults | Should -Be 'PagesMissing'
        "$faults" | Should -BeLike '*6.png*'
        Get-Widths all.pdf | Should -Be 5, 6, 7
    }

    It 'is not written when a page fails in a filter, and the next run writes it' {
        Import-Image in -SkipExistingIn out | Edit-Image -Crop 0, 0, 6, 4 -ErrorAction Ignore | Export-Image out/all.tif -Combine @quietly
        Get-ErrorId $faults | Should -Be 'PagesMissing'
        Test-Path out/all.tif | Should -BeFalse
        Import-Image in -SkipExistingIn out | Export-Image out/all.tif -Combine @strictly
        Get-Widths out/all.tif | Should -Be 5, 6, 7
    }

    It 'is written despite a file that is no picture, and despite a failure in another folder' {
        Set-Content in/notes.txt 'no page is lost with this'
        Get-ChildItem in | Export-Image all.tif -Combine @quietly
        Get-ErrorId $faults | Should -Be 'NotAnImage'
        New-Pages in/sub/8.png 8
        Set-Content in/sub/9.png 'broken'
        Import-Image in -Recurse -ErrorAction Ignore | Export-Image { "out/$((Get-Item $_.SourcePath).Directory.Name).tif" } -Combine @quietly
        Get-Tree out | Should -Be 'in.tif'
        (Get-Widths all.tif) + (Get-Widths out/in.tif) | Should -Be 5, 6, 7, 5, 6, 7
    }

    It 'is done until its folder has <Name> a scan' -ForEach @(
        @{ Name = 'gained'; Change = { New-Pages in/8.png 8; Set-Age in/8.png }; Widths = 5, 6, 7, 8; Tree = 'all.pdf' }
        @{ Name = 'changed'; Change = { New-Pages in/6.png 9; Set-Age in/6.png }; Widths = 5, 9, 7; Tree = 'all.pdf' }
        @{ Name = 'lost'; Change = { Remove-Item in/6.png }; Widths = 5, 7; Tree = 'all.pdf', 'all.pdf_original' }
    ) {
        Import-Image in -SkipExistingIn out | Export-Image out/all.pdf -Combine @strictly
        Import-Image in -SkipExistingIn out | ForEach-Object { throw 'It was decoded.' } | Export-Image out/all.pdf -Combine @strictly
        $told.MessageData.Skipped | Should -Be 3

        & $Change
        Import-Image in -SkipExistingIn out | Export-Image out/all.pdf -Combine @quietly
        Get-ErrorId $faults | Should -Be 'SourceChanged'
        Get-Widths out/all.pdf | Should -Be 5, 6, 7
        Import-Image in -SkipExistingIn out | Export-Image out/all.pdf -Combine -Force @quietly
        Get-Widths out/all.pdf | Should -Be $Widths
        Get-Tree out | Should -Be $Tree
    }

    It 'is known as done when a script block names it' {
        1..2 | ForEach-Object { Import-Image in -SkipExistingIn out | Export-Image { 'out/5.tif' } -Combine @strictly }
        $told.MessageData.Written, $told.MessageData.Skipped | Should -Be 0, 3
    }
}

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

Describe 'In place' {
    BeforeEach {
        Enter-Folder @{ 'in/phone.jpg' = 'phone.jpg'; 'in/scan.pdf' = '../pdf/scan.pdf' }
        New-Pages in/b.tif 6, 7, 8
    }

    It 'files that need nothing are not touched, and not decoded again' {
        $before = Get-State in
        (Import-Image in -IncludePdf | Export-Image -Destination in -Force -PassThru @strictly).Changed | Should -Be $false, $false, $false
        Get-State in | Should -Be $before
        Import-Image in -IncludePdf -SkipExistingIn in | Should -BeNullOrEmpty
        New-Pages in/b.tif 9
        (Import-Image in -SkipExistingIn in).Width | Should -Be 9
    }

    It 'a file is still rewritten for -StripMetadata' {
        Import-Image in/phone.jpg | Export-Image -Destination in -Force -StripMetadata
        (Get-ImageInfo in/phone.jpg).Latitude | Should -BeNullOrEmpty
    }

    It 'an edit of <_> since its reading is not lost' -ForEach 'b.tif', 'phone.jpg' {
        $pages = Set-ImageSize "in/$_" -Scale 2
        Add-Content "in/$_" ([byte]0) -AsByteStream
        $before = Get-State in
        $pages | Export-Image -Destination in -Force @quietly
        Get-ErrorId $faults | Should -Be 'SourceChanged'
        Get-State in | Should -Be $before
    }

    It 'a picture that is kept in a variable can undo its own export' {
        $pages = Import-Image in/b.tif
        $pages | Set-ImageSize -Scale 2 | Export-Image in/b.tif -Force @strictly
        $pages | Export-Image in/b.tif -Force @strictly
        Get-Widths in/b.tif | Should -Be 6, 7, 8
    }
}

Describe '-Force loses no original that is still to come' {
    BeforeEach { Enter-Folder @{ 'new/a.png' = '../samples/chelsea.png'; 'old/a.png' = 'plain.png'; 'old/a.jpg' = 'grey.jpg' } }

    It 'from <Name>' -ForEach @(
        @{ Name = 'piped files'; Job = { Get-Item new/a.png, old/a.png | Export-Image -Destination old -Force @quietly } }
        @{ Name = 'piped folders'; Job = { 'new', 'old' | Import-Image | Export-Image -Destination old -Force @quietly } }
        @{ Name = 'a reader in a loop'; Job = { 'new', 'old' | ForEach-Object { Import-Image $_ } | Export-Image -Destination old -Force @quietly } }
        @{ Name = 'a loop over two folders'; Job = { Get-Item new/a.png, old/a.png | ForEach-Object { $_ | Export-Image -Destination old -Force @quietly } } }
        @{ Name = 'a loop that converts'; Job = { foreach ($file in Get-ChildItem old) { $file | Export-Image -Destination old -Format Png -Force @quietly } } }
        @{ Name = 'a loop that names its files'; Job = { Get-ChildItem old | ForEach-Object { $_ | Export-Image "old/$($_.BaseName).png" -Force @quietly } } }
    ) {
        $original = (Get-FileHash old/a.png).Hash
        & $Job
        (Get-ChildItem old | Get-FileHash).Hash | Should -Contain $original
    }

    It 'from a loop, if it is an older version of the same picture' {
        Set-ImageSize new/a.png -Scale 2 | Export-Image old/a.png -Force -WarningAction Ignore
        Remove-Item old/*_original
        Set-Age old/a.png
        Get-Item new/a.png, old/a.png | ForEach-Object { $_ | Export-Image -Destination old -Force @quietly }
        (Get-ImageInfo old/a.png_original).Width | Should -Be (2 * (Get-ImageInfo new/a.png).Width)
    }

    It 'and a loop still replaces its own earlier results' {
        foreach ($sigma in 3, 9) { Get-ChildItem new | ForEach-Object { $_ | Invoke-GMS3Filter -Sigma $sigma | Export-Image -Destination out -Force @strictly } }
        Get-Tree out | Should -Be 'a.png'
    }
}

Describe 'Pages' {
    BeforeEach { Enter-Folder }

    It 'of several <_> files may come mixed' -ForEach 'pdf', 'tif' {
        $extension = $_
        1..3 | ForEach-Object { New-Pages "in/$_.$extension" (10 * $_ + 1), (10 * $_ + 2), (10 * $_ + 3) }
        Import-Image in -IncludePdf | Sort-Object Page | Export-Image -Destination out @strictly
        $told.MessageData.Written, $told.MessageData.Failed | Should -Be 3, 0
        1..3 | ForEach-Object { Get-Widths "out/$_.$extension" } | Should -Be 11, 12, 13, 21, 22, 23, 31, 32, 33
        Import-Image in -IncludePdf | Sort-Object Page | Export-Image -AsByteArray @strictly | ForEach-Object { (, $_ | Get-ImageInfo).PageCount } | Should -Be 3, 3, 3
    }

    It 'that come too far apart give errors, and no short file' {
        New-Pages in/0.tif 5, 6
        1..33 | ForEach-Object { Copy-Item in/0.tif "in/$_.tif" }
        Import-Image in | Sort-Object Page -Stable | Export-Image -Destination out @quietly
        (Get-ImageInfo out).PageCount | Select-Object -Unique | Should -Be 2
        $told.MessageData.Written + @($faults.TargetObject | Select-Object -Unique).Count | Should -Be 34
    }

    It 'are named by the paths that a script block gives: <Script>' -ForEach @(
        @{ Script = { "out/$($_.Width).tif" }; Tree = '6.tif', '7.tif', '8.tif' }
        @{ Script = { "out/$($_ | ForEach-Object Page).png" }; Tree = '1.png', '2.png', '3.png' }
        @{ Script = { $_.Page -gt 0 ? 'out/all.tif' : '' }; Tree = 'all.tif' }
        @{ Script = { $_.Page -gt 0 ? 'out/all.png' : '' }; Tree = 'all-1.png', 'all-2.png', 'all-3.png' }
        @{ Script = { $_.Page -lt 3 ? 'out/a.tif' : 'out/b.tif' }; Tree = 'a.tif', 'b.tif' }
        @{ Script = { $_.Page -lt 2 ? 'out/a.pdf' : 'out/b.pdf' }; Tree = 'a.pdf', 'b.pdf' }
    ) {
        New-Pages in/b.tif 6, 7, 8
        Import-Image in | Export-Image $Script @strictly
        Get-Tree out | Should -Be $Tree
        $Tree | ForEach-Object { Get-Widths "out/$_" } | Should -Be 6, 7, 8
    }

    It 'keep their names when they come alone' {
        New-Pages in/b.tif 6, 7, 8
        foreach ($script in { "out/page$($_.Page).tif" }, { 'out/b.png' }) { Import-Image in | Where-Object Page -eq 2 | Export-Image $script @strictly }
        Get-Tree out | Should -Be 'b-2.png', 'page2.tif'
    }
}

Describe 'A PDF' {
    BeforeEach {
        $pages = '../reported-pages'
        Enter-Folder @{ 'in/a.pdf' = '../pdf/scan.pdf'; 'in/strips.pdf' = "$pages/page-in-strips.pdf" }
    }

    It 'without a scanned page is filed as it is, once' {
        Import-Image in -IncludePdf -SkipExistingIn out | Edit-Image -Rotate 180 | Export-Image -Destination out @strictly
        $told.MessageData.Written, $told.MessageData.PassedOn | Should -Be 2, 1
        (Get-FileHash out/strips.pdf).Hash | Should -Be (Get-FileHash in/strips.pdf).Hash
        Import-Image in -IncludePdf -SkipExistingIn out | Export-Image -Destination out @strictly
        $told.MessageData.Skipped | Should -Be 2
    }

    It 'without a scanned page obeys Where-Object, is combined, and is an error where it cannot go' {
        Import-Image in/*.pdf | Where-Object Name -eq a.pdf | Export-Image -Destination out @strictly
        Get-Tree out | Should -Be 'a.pdf'
        Import-Image in/*.pdf | Export-Image all.pdf -Combine @strictly
        (Get-ImageInfo all.pdf).PageCount | Should -Be 3
        Get-Item in/strips.pdf | Export-Image -Destination out -Format Png @quietly
        Get-ErrorId $faults | Should -Be 'NotAnImage'
    }

    It 'loses only what is blank' -Skip:(-not (Test-Tool pdfinfo)) {
        Enter-Folder @{ 'in/typed.pdf' = "$pages/blank-scan-and-typed-page.pdf"; 'in/noted.pdf' = "$pages/blank-scans-with-note-and-field.pdf" }
        Import-Image in/*.pdf -WarningAction Ignore | Optimize-Scan -RemoveBlank | Export-Image -Destination out @strictly
        (pdfinfo out/typed.pdf) -match '^Pages' -replace '\D' | Should -Be 1
        "$(pdftotext out/typed.pdf -)".Trim() | Should -Be "$(pdftotext in/typed.pdf -)".Trim()
        "$(pdftotext out/noted.pdf -)".Trim() | Should -Be "$(pdftotext in/noted.pdf -)".Trim()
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
