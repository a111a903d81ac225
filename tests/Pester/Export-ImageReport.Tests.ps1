BeforeDiscovery { . "$PSScriptRoot/Support.ps1" }
BeforeAll {
    . "$PSScriptRoot/Support.ps1"
    . "$PSScriptRoot/ReportSupport.ps1"

    function Enter-NoisyFolder {
        Enter-Folder
        Add-ImageNoise "$Samples/chelsea.png", "$Samples/coffee.png" -Sigma 15 -Seed 1 | Export-Image -Destination in
    }
    function New-Grain([int] $Width, [int] $Height) {
        $samples = [byte[]]::new($Width * $Height)
        [Random]::new(1).NextBytes($samples)
        [ImageFilters.RasterImage]::FromSamples($Width, $Height, 1, $samples)
    }
}
AfterAll { Set-Location $Repository }

Describe 'What a report says of a picture' {
    It 'has the words of -Verbose, and the values of History' {
        Enter-NoisyFolder
        $verbose, $result = Repair-Image in/coffee.png -Verbose 4>&1
        $result | Export-ImageReport report.html | Should -BeNullOrEmpty
        $row = Get-ReportRow
        $row.steps.values | Should -Be $result.History
        "$verbose" | Should -BeExactly "coffee.png: $($row.steps.words) History: $($row.steps.values)"
        $row.steps.words | Should -Match '^Found (very )?strong noise \(1\d\.\d\).*\. Cleaned'
        $levels = 255 / [Math]::Pow(10, (Get-Psnr $result (Import-Image in/coffee.png)) / 20)
        $row.notes | Should -BeLike "*changed strongly, by $($levels.ToString('0.0', [cultureinfo]::InvariantCulture)) of 255*"
        Get-Tree | Should -Be 'in/chelsea.png', 'in/coffee.png', 'report.html'
    }

    It 'names only what changed it, and says of a good picture that it needed nothing' {
        Enter-Folder
        $good = Repair-Image "$Samples/coffee.png"
        $turned = Repair-Image "$Samples/chelsea.png" | Set-ImageSize -Width 5000 -ShrinkOnly | Edit-Image -Rotate 90
        $good, $turned, (Import-Image "$Everyday/plain.png") | Export-ImageReport report.html
        $rows = Get-ReportRow
        $rows.kind | Should -Be 'changed', 'leftAsItIs', 'neededNothing'
        $rows.brief | Should -Be 'rotated', 'left as it is', 'needed nothing'
        $rows[0].notes | Should -BeLike 'Apart from its size and position, the picture is as it was.*'
        $rows[2].notes | Should -BeNullOrEmpty
    }

    It 'lists the riskiest changes first' {
        Enter-Folder @{ 'a.png' = 'plain.png'; 'b.png' = 'plain.png'; 'c.png' = 'plain.png'; 'd.png' = 'plain.png' }
        @(
            Import-Image a.png
            Add-ImageNoise b.png -Sigma 2 -Seed 1
            Add-ImageNoise c.png -Sigma 12 -Seed 1
            Edit-Image d.png -Crop 0, 0, 48, 32
        ) | Export-ImageReport report.html
        (Get-ReportRow).name | Should -Be 'd.png', 'c.png', 'b.png', 'a.png'
    }

    It 'tells of a cut after <Name> only if there is one' -ForEach @(
        @{ Name = 'a quarter turn'; Parameters = @{ Rotate = 90 }; IsCut = $false }
        @{ Name = 'a tilt'; Parameters = @{ Rotate = 100 }; IsCut = $false }
        @{ Name = 'a crop of one column'; Parameters = @{ Flip = 'Horizontal'; Crop = 0, 0, 95, 64 }; IsCut = $true }
    ) {
        Enter-Folder
        $result = Edit-Image "$Everyday/plain.png" @Parameters
        $result | Export-ImageReport report.html
        $row = Get-ReportRow
        $row.view.original.isCut | Should -Be $IsCut
        $row.notes | Should -BeLike '*the picture is as it was.*'
        Get-Psnr (Get-ReportLayer $row).Image $result | Should -BeGreaterThan 26
        Get-Psnr (Get-ReportLayer $row -Before).Image "$Everyday/plain.png" | Should -BeGreaterThan 26
    }

    It 'shows an unchanged picture once, and needs no original for it' {
        Enter-Folder @{ 'in/a.png' = 'plain.png' }
        $result = Set-ImageSize in -Width 500 -ShrinkOnly
        Remove-Item in/a.png
        [GC]::Collect()
        $result | Export-ImageReport report.html -WarningAction Stop
        (Get-ReportRow).steps.words | Should -BeLike 'Left it at 96*'
        (Get-ReportRow).layers.isBefore | Should -Be $false
    }

    It 'keeps the folders of pictures of one name, from <_>' -ForEach 'Import-Image a, b', 'Get-ChildItem -Recurse -File' {
        Enter-Folder @{ 'a/1.png' = 'plain.png'; 'b/1.png' = 'plain.png' }
        & ([scriptblock]::Create($_)) | Invoke-GMS3Filter | Export-ImageReport ../report.html -Force
        (Get-ReportRow ../report.html).name -replace '\\', '/' | Sort-Object | Should -Be 'a/1.png', 'b/1.png'
    }

    It 'takes every kind of picture, and puts no metadata in the page' {
        Enter-Folder
        $names = 'phone.jpg', 'deep.png', 'cutout-on-black.png', 'grey.jpg', 'pages.tif', 'narrow-interlaced.png', 'fax.tif'
        $images = @($names | ForEach-Object { Import-Image "$Everyday/$_" })
        $images += (New-Grain 1 1), [ImageFilters.RasterImage]::FromSamples(3000, 1, 3, [byte[]]::new(9000))
        $results = $images | Invoke-GMS3Filter
        $results | Edit-Image -Rotate 1 | Set-ImageSize -Width 50 | Export-ImageReport tilted.html -ErrorAction Stop -WarningAction Stop
        $results | Export-ImageReport report.html -ErrorAction Stop -WarningAction Stop
        (Get-ReportRow).detail | Should -Be (, 'full' * $images.Count)
        (Get-ReportRow).name -like 'pages.tif, page 2 of*' | Should -HaveCount 1
        Get-Content -Raw "$Everyday/phone.jpg" -Encoding latin1 | Should -MatchExactly 'Exif'
        (Get-ReportPicture).Values.ForEach({ [Text.Encoding]::Latin1.GetString($_) }) | Should -Not -MatchExactly 'Exif|ns\.adobe|Photoshop'
    }
}

Describe 'What a report says of the batch' {
    It 'tells of a source that failed, <When>' -ForEach @(
        @{ When = 'with no export'; Run = { Invoke-GMS3Filter in | Export-ImageReport report.html } }
        @{ When = 'with an export'; Run = { Invoke-GMS3Filter in | Export-ImageReport report.html -PassThru | Export-Image b.png } }
        @{ When = 'in a loop'; Run = { Get-ChildItem in | ForEach-Object { Invoke-GMS3Filter $_ } | Export-ImageReport report.html } }
        @{ When = 'in an earlier pipeline'; Run = { (Invoke-GMS3Filter in) | Export-ImageReport report.html } }
        @{ When = 'in the report itself'; Run = { 'in/a.jpg', (Invoke-GMS3Filter in/b.png) | Export-ImageReport report.html } }
    ) {
        Enter-Folder @{ 'in/a.jpg' = 'cut-short.jpg'; 'in/b.png' = 'plain.png' }
        Get-ErrorId (& { $ErrorActionPreference = 'Continue'; & $Run } 2>&1) | Should -Be 'TruncatedImage'
        $rows = Get-ReportRow
        $rows.ForEach({ "$($_.name) $($_.kind)" }) | Should -Be 'a.jpg failed', 'b.png changed'
        $rows[0].cause | Should -BeLike '*truncated*'
    }

    It 'tells of a file that the export fails on after the report has ended' {
        Enter-Folder @{ 'in/a.png' = 'plain.png'; 'in/b.png' = 'plain.png' }
        Invoke-GMS3Filter in | Export-ImageReport report.html -PassThru |
            Export-Image all.pdf -Combine -MaxBytes 100 -ErrorVariable faults -ErrorAction SilentlyContinue
        $faults | Should -Not -BeNullOrEmpty
        $index = Get-ReportIndex
        $index.rows.ForEach({ "$($_.kind) $($_.detail)" }) | Should -Be 'failed full', 'failed full'
        $index.isComplete | Should -BeTrue
        Get-Tree | Should -Be 'in/a.png', 'in/b.png', 'report.html'
    }

    It 'shows each blank page that was left out' {
        Enter-Folder
        $blank = [ImageFilters.RasterImage]::FromSamples(600, 800, 1, [byte[]](, 240 * 480000))
        (Import-Image "$Repository/tests/pictures/scans/font1-5-75dpi.jpg"), $blank | Export-Image in/letter.tif -Combine
        Optimize-Scan in -RemoveBlank | Export-ImageReport report.html
        (Get-ReportRow).Count | Should -Be 2
        $row = Get-ReportRow | Where-Object kind -eq blank
        $row.name | Should -Be 'letter.tif, page 2 of 2'
        (, (Get-ReportPicture)[$row.thumbnail] | Import-Image).GetPixel(60, 80) | Should -BeIn (239..241)

        (Optimize-Scan in -RemoveBlank) | Export-ImageReport later.html
        (Get-ReportRow later.html | Where-Object kind -eq blank).name | Should -Be $row.name
    }

    It 'tells of sources that were done, marked or dropped, and of a PDF without a scan' {
        Enter-Folder @{ 'in/p.tif' = 'pages.tif' }
        'done', 'dropped', 'marked' | ForEach-Object { Copy-Item "$Everyday/plain.png" "in/$_.png" }
        Copy-Item "$Repository/tests/pictures/reported-pages/page-in-strips.pdf" in/typed.pdf
        Invoke-GMS3Filter in/done.png | Export-Image -Destination out
        Set-Content skip.csv 'Path', 'in/marked.png'
        Import-Image in -IncludePdf -SkipExistingIn out -SkipListedIn skip.csv |
            Where-Object { $_.Name -ne 'dropped.png' -and $_.Page -ne 2 } |
            Invoke-GMS3Filter | Export-ImageReport report.html -PassThru | Export-Image -Destination out -WarningAction Ignore
        $rows = Get-ReportRow | Where-Object cause | Sort-Object name
        $rows.name | Should -Be 'done.png', 'dropped.png', 'marked.png', 'p.tif', 'typed.pdf'
        $rows.cause -join '|' | Should -BeLike '*result exists*|*left it out*|*listed*|*left out 1 of its*|*no scan*'
        ($rows | Where-Object isMarked).name | Should -Be 'marked.png'
    }

    It 'keeps to its own round of a loop that feeds one export' {
        Enter-Folder @{ 'a/1.png' = 'plain.png'; 'b/2.png' = 'plain.png' }
        'a', 'b' | ForEach-Object { Invoke-GMS3Filter $_ | Export-ImageReport "$_.html" -PassThru } | Export-Image -Destination out
        (Get-ReportRow b.html).name | Should -Be '2.png'
    }
}

Describe 'The size of a report' {
    BeforeAll {
        Enter-Folder
        $grain = New-Grain 1100 900 | Add-ImageNoise -Blur 1 -Sigma 0
        1..4 | ForEach-Object { $grain | Export-Image "in/$_.png" }
        $results = 1, 3, 4, 2 | ForEach-Object { Add-ImageNoise "in/$_.png" -Sigma (2 * $_) -Seed 1 }
    }

    It 'stays within <Limit> bytes, and gives the riskiest the most' -ForEach @(
        @{ Limit = 100MB; Details = 'full', 'full', 'full', 'full' }
        @{ Limit = 2.5MB; Details = 'full', 'reduced', 'reduced', 'reduced' }
        @{ Limit = 700KB; Details = 'reduced', 'none', 'none', 'none' }
    ) {
        $results | Export-ImageReport report.html -Force -MaxBytes $Limit
        (Get-Item report.html).Length | Should -BeLessOrEqual $Limit
        $rows = Get-ReportRow
        $rows.name | Should -Be '4.png', '3.png', '2.png', '1.png'
        $rows.detail | Should -Be $Details
        (Get-ReportPicture).Keys | Sort-Object | Should -Be (@($rows.thumbnail) + $rows.layers.id | Sort-Object)
    }

    It 'puts the pictures in a folder that no run takes for sources, and replaces only its own files there' {
        $results | Export-ImageReport in/review.html -FullDetail -MaxBytes 200KB
        (Get-ReportRow in/review.html).detail | Should -Be (, 'full' * 4)
        Get-Tree in/review_files | Should -HaveCount 8
        (Get-ImageInfo in -Recurse).Name | Should -Be '1.png', '2.png', '3.png', '4.png'

        Set-Content in/review_files/mine.thm 'mine'
        $results[0] | Export-ImageReport in/review.html -FullDetail -Force
        Get-Tree in/review_files | Should -HaveCount 3
        $results[0] | Export-ImageReport in/review.html -Force
        Get-Tree in/review_files | Should -Be 'mine.thm'
    }

    It 'covers a long picture with tiles' {
        $long = New-Grain 9000 8
        $long | Export-ImageReport long.html -WarningAction Ignore
        $tiles = Get-ReportLayer (Get-ReportRow long.html) -Page long.html
        $tiles.ForEach({ $_.x + $_.width }) | Should -Be 4096, 8176, 9000
        $tiles.ForEach({ Get-Psnr $_.Image $long.Crop($_.x, 0, $_.width, 8) }) | Should -BeGreaterThan 33
    }

    It 'shows the most detailed and the most changed place of a reduced picture at 100%, after <Change>' -ForEach @(
        @{ Change = 'a filter'; Step = { $input }; Scale = 1 }
        @{ Change = 'an enlargement'; Step = { $input | Set-ImageSize -Scale 2 -Resampler Box }; Scale = 2 }
    ) {
        # A mean filter does little to smooth waves, which are the most detailed part, and much to lone dots.
        $pixels, $stripes = [byte[]]::new(2048 * 1536), [byte[]](0..255).ForEach({ 127 - 127 * [Math]::Cos($_ * [Math]::PI / 16) })
        0..255 | ForEach-Object { [Array]::Copy($stripes, 0, $pixels, 2048 * $_, 256) }
        $dots = 0..(32 / $Scale - 1)
        foreach ($y in $dots) { foreach ($x in $dots) { $pixels[2048 * (420 + 8 * $y) + 676 + 8 * $x] = 120 } }
        $original = [ImageFilters.RasterImage]::FromSamples(2048, 1536, 1, $pixels)
        $result = $original | Invoke-ClassicFilter -Method Mean | & $Step
        $result | Export-ImageReport spots.html -Force -MaxBytes 150KB

        $row = Get-ReportRow spots.html
        $null, $detailed, $changed = Get-ReportLayer $row -Page spots.html
        $null, $null, $before = Get-ReportLayer $row -Before -Page spots.html
        $row.detail | Should -Be 'reduced'
        $detailed.x, $detailed.y | Should -BeLessOrEqual (256 * ($Scale - 1))
        Get-Psnr $detailed.Image $result.Crop($detailed.x, $detailed.y, 256, 256) | Should -BeGreaterThan 36
        Get-Psnr $changed.Image $result.Crop(672 * $Scale, 416 * $Scale, 256, 256) | Should -BeGreaterThan 36
        Get-Psnr $before.Image $original.Crop(672, 416, 256 / $Scale, 256 / $Scale) | Should -BeGreaterThan 30
    }
}

Describe 'Export-ImageReport in a pipeline' {
    It 'hands on the very images, and shows the originals of a run in place' {
        Enter-NoisyFolder
        $image = Repair-Image in/coffee.png
        [object]::ReferenceEquals(($image | Export-ImageReport one.html -PassThru), $image) | Should -BeTrue

        function Get-Body { (Get-Content -Raw report.html) -replace '(?s)^.*?"rows":' }
        Repair-Image in | Export-ImageReport report.html
        $expected = Get-Body
        Repair-Image in | Export-ImageReport report.html -Force -PassThru | Export-Image -Destination in -Force
        Get-Body | Should -BeExactly $expected
        Get-PixelHash (Import-Image in/coffee.png) | Should -Be (Get-PixelHash $image)
    }

    It 'reads an original again, but never takes a replaced file for it' {
        Enter-NoisyFolder
        $results = Repair-Image in
        $results[0] | Export-Image -Destination in -Force -KeepTimestamp
        [GC]::Collect()
        $results | Export-ImageReport report.html -WarningVariable warnings -WarningAction SilentlyContinue
        "$warnings" | Should -BeLike '*chelsea.png*has been replaced*'
        $replaced, $kept = Get-ReportRow | Sort-Object name
        $replaced.layers.isBefore | Should -Be $false
        $replaced.notes | Should -BeLike '*has been replaced*'
        $kept.layers.isBefore | Should -Be $false, $true
    }

    It 'warns when it stands after Export-Image, with nothing to compare' {
        Enter-NoisyFolder
        Repair-Image in | Export-Image -Destination out -PassThru |
            Export-ImageReport report.html -WarningVariable warnings -WarningAction SilentlyContinue
        "$warnings" | Should -BeLike '*before Export-Image*'
        (Get-ReportRow).layers.isBefore | Should -Be $false, $false
    }

    It 'stops before any work at <Target>' -ForEach @(
        @{ Target = 'old.html'; Force = $false; Id = 'TargetExists' }
        @{ Target = 'in/a.png'; Force = $true; Id = 'InvalidParameter' }
        @{ Target = 'in'; Force = $true; Id = 'InvalidParameter' }
        @{ Target = 'old.html/report.html'; Force = $true; Id = 'WriteFailed' }
    ) {
        Enter-Folder @{ 'in/a.png' = 'plain.png'; 'old.html' = 'error-page.jpg' }
        $hashes = (Get-FileHash in/a.png, old.html).Hash
        { Invoke-GMS3Filter in | Export-ImageReport $Target -Force:$Force -PassThru | Export-Image -Destination in -Force } |
            Should -Throw -ErrorId "$Id,*"
        (Get-FileHash (Get-Tree)).Hash | Should -Be $hashes
    }

    It 'writes nothing under -WhatIf' {
        Enter-Folder @{ 'in/b.png' = 'plain.png' }
        (Invoke-GMS3Filter in/b.png | Export-ImageReport new/report.html -FullDetail -WhatIf -PassThru).Name | Should -Be 'b.png'
        Test-Path new | Should -BeFalse
    }

    It 'leaves a page of the pictures so far when it is stopped, but never in place of a whole one' {
        Enter-NoisyFolder
        $null = Repair-Image in | Export-ImageReport report.html -PassThru | Select-Object -First 1
        (Get-ReportIndex).isComplete | Should -BeFalse
        Get-ReportRow | Should -HaveCount 1
        Get-Content report.html -Tail 1 | Should -Be '</html>'
        Repair-Image in | Export-ImageReport report.html -Force
        $null = Repair-Image in | Export-ImageReport report.html -Force -FullDetail -PassThru | Select-Object -First 1
        Get-ReportRow | Should -HaveCount 2
        Get-Tree | Should -Be 'in/chelsea.png', 'in/coffee.png', 'report.html'
    }
}
