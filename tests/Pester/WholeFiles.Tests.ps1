# A file of several pages gets all of them, however they come, or is not written.
BeforeDiscovery { . "$PSScriptRoot/Support.ps1" }
BeforeAll {
    . "$PSScriptRoot/Support.ps1"
    . "$PSScriptRoot/PagedFiles.ps1"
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

    It 'is not written when a source fails in ForEach-Object -Parallel, in <Name>, and the log says so' -ForEach @(
        @{ Name = 'the reader'; Spoil = { Set-Content in/sub/8.png 'broken' }; Id = 'NotAnImage' }
        @{ Name = 'a filter'; Spoil = { New-Pages in/sub/8.png 2 }; Id = 'SizeMismatch' }
    ) {
        New-Pages in/sub/8.png 8
        & $Spoil
        Get-ChildItem in -Recurse -File | ForEach-Object -Parallel {
            Import-Module $using:Manifest
            $_ | Import-Image -ErrorAction Ignore | Edit-Image -Crop 0, 0, 5, 4 -ErrorAction Ignore
        } | Export-Image all.pdf -Combine -LogPath log.csv @quietly
        Get-ErrorId $faults | Should -Be 'PagesMissing'
        Test-Path all.pdf | Should -BeFalse
        (Import-Csv log.csv | Where-Object Source -like '*8.png').ErrorId | Should -Be $Id
    }

    It 'is written despite a failure in another parallel task, or in a test of the file' {
        $null = New-Item bad/1.png -Value 'broken' -Force
        $started, $failed = 1, 2 | ForEach-Object { [Threading.ManualResetEventSlim]::new() }
        'in', 'bad' | ForEach-Object -Parallel {
            Import-Module $using:Manifest
            $started, $failed = $using:started, $using:failed
            if ($_ -eq 'bad') {
                $null = $started.Wait(60000), (Import-Image bad -ErrorAction Ignore), $failed.Set()
                return
            }
            Get-ChildItem in, bad | Where-Object { $null = $started.Set(), $failed.Wait(60000); Import-Image $_ -ErrorAction Ignore } |
                Export-Image all.pdf -Combine
        }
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
