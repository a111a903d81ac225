BeforeDiscovery { . "$PSScriptRoot/Support.ps1" }
BeforeAll {
    . "$PSScriptRoot/Support.ps1"

    # A page's previews as files, in its order: for each picture the whole, the detail and the most changed part, each after and before.
    function Get-Preview([string] $Page = 'report.html') {
        foreach ($match in [regex]::Matches((Get-Content -Raw -LiteralPath $Page), 'base64,([^"]+)"')) {
            $path = Join-Path $TestDrive "$(New-Guid).jpg"
            [IO.File]::WriteAllBytes($path, [Convert]::FromBase64String($match.Groups[1].Value))
            Import-Image -LiteralPath $path
        }
    }
    function Get-Psnr($Image, $Reference) { ($Image | Measure-ImageQuality -Reference $Reference).Psnr }
    function Get-Entries { (Get-Content -Raw report.html) -replace '(?s)^.*?<article>' }
    function Enter-NoisyFolder {
        Enter-Folder
        Add-ImageNoise "$Samples/chelsea.png", "$Samples/coffee.png" -Sigma 15 -Seed 1 | Export-Image -Destination in
    }
}
AfterAll { Set-Location $Repository }

Describe 'Export-ImageReport' {
    It 'gives the noise before and after, and the steps with their values' {
        Enter-NoisyFolder
        $result = Repair-Image in/coffee.png
        $result | Export-ImageReport report.html | Should -BeNullOrEmpty
        $before, $after = ('in/coffee.png', $result | Measure-NoiseSigma).Sigma.ForEach({ $_.ToString('0.0', [cultureinfo]::InvariantCulture) })
        Get-Entries | Should -BeLike "*Before</th>*<td>$before</td>*After</th>*<td>$after</td>*<li>$($result.History[0])</li>*"
        Get-Tree | Should -Be 'in/chelsea.png', 'in/coffee.png', 'report.html'
    }

    It 'crops the most detailed part, at 100%' {
        Enter-Folder
        $pixels, $patch = [byte[]]::new(1024 * 768), [byte[]](Import-Image "$Samples/camera.png").Crop(128, 128, 256, 256).GetSamples()
        0..255 | ForEach-Object { [Array]::Copy($patch, 256 * $_, $pixels, 1024 * (416 + $_) + 672, 256) }
        $original = [ImageFilters.RasterImage]::FromSamples(1024, 768, 1, $pixels)
        $result = $original | Add-ImageNoise -Blur 1.5 -Sigma 0
        $result | Export-ImageReport report.html

        $whole, $null, $after, $before, $null = Get-Preview
        $whole.Width, $whole.Height | Should -Be 341, 256
        Get-Psnr $after $result.Crop(672, 416, 256, 256) | Should -BeGreaterThan 36
        Get-Psnr $before $original.Crop(672, 416, 256, 256) | Should -BeGreaterThan 36
    }

    It 'crops the part that changed most, after <Change>' -ForEach @(
        @{ Change = 'a filter'; Step = { $input }; Left = 672; Top = 416 }
        @{ Change = 'an enlargement'; Step = { $input | Set-ImageSize -Scale 2 -Resampler Box }; Left = 1344; Top = 832 }
    ) {
        # A mean filter does little to smooth waves, which are the most detailed part, and much to lone dots.
        Enter-Folder
        $pixels, $stripes = [byte[]]::new(1024 * 768), [byte[]](0..255).ForEach({ 127 - 127 * [Math]::Cos($_ * [Math]::PI / 16) })
        0..255 | ForEach-Object { [Array]::Copy($stripes, 0, $pixels, 1024 * $_, 256) }
        $dots = $Left -eq 672 ? 0..31 : 0..15
        foreach ($y in $dots) { foreach ($x in $dots) { $pixels[1024 * (420 + 8 * $y) + 676 + 8 * $x] = 120 } }
        $original = [ImageFilters.RasterImage]::FromSamples(1024, 768, 1, $pixels)
        $original | Invoke-ClassicFilter -Method Mean | & $Step | Export-ImageReport report.html
        (Get-Preview).Count | Should -Be 6
        Get-Psnr (Get-Preview)[5] ($original | & $Step).Crop($Left, $Top, 256, 256) | Should -BeGreaterThan 30
    }

    It 'opens with counts and the most changed picture, and says in plain words what was done' {
        Enter-NoisyFolder
        $cleaned, $spoilt = (Repair-Image in/chelsea.png), (Add-ImageNoise in/coffee.png -Sigma 2 -Seed 2)
        (Import-Image "$Everyday/plain.png"), $spoilt, $cleaned | Export-ImageReport report.html
        $overview = (Get-Content -Raw report.html) -replace '(?s)<article>.*'
        $overview | Should -BeLike '*3 pictures,*1</b> changed strongly*1</b> changed slightly*1</b> unchanged*chelsea.png*cleaned*coffee.png*plain.png*nothing*'
        $levels = 255 / [Math]::Pow(10, (Get-Psnr $cleaned (Import-Image in/chelsea.png)) / 20)
        $overview | Should -BeLike "*chelsea.png*<td>$($levels.ToString('0.0', [cultureinfo]::InvariantCulture))</td><td>cleaned*"
        Get-Entries | Should -Match 'Found (very )?strong noise \(1\d\.\d\)[^<]*\. Cleaned'
    }

    It 'lines the two sides up after <Change>' -ForEach @(
        @{ Change = 'an enlargement'; Step = { $args[0] | Resize-BestNeighbor -Factor 3 -Interpolation Bicubic -Beta 0 } }
        @{ Change = 'a reduction'; Step = { $args[0] | Set-ImageSize -Scale 0.7 } }
        @{ Change = 'a crop of an enlargement'; Step = { ($args[0] | Set-ImageSize -Scale 2 -Resampler Bicubic).Crop(301, 151, 500, 400) } }
        @{ Change = 'a turn and a reduction'; Step = { $args[0] | Edit-Image -Rotate 90 -Flip Vertical | Set-ImageSize -Scale 0.7 } }
        @{ Change = 'a tilt and a reduction'; Step = { $args[0] | Edit-Image -Rotate 8 -Background Black | Set-ImageSize -Scale 0.7 } }
        @{ Change = 'a crop and a tilt'; Step = { $args[0].Crop(60, 20, 300, 200) | Edit-Image -Rotate -100 | Add-ImageNoise -Sigma 2 -Seed 1 } }
    ) {
        Enter-Folder
        & $Step (Import-Image "$Samples/coffee.png") | Export-ImageReport report.html
        $wholeAfter, $wholeBefore, $after, $before, $null = Get-Preview
        Get-Psnr $wholeBefore $wholeAfter | Should -BeGreaterThan 30
        Get-Psnr $before $after | Should -BeGreaterThan 30
    }

    It 'shows a picture that was only <Done> beside its original' -ForEach @(
        @{ Done = 'rotated'; Parameters = @{ Rotate = 90 }; IsCut = $false }
        @{ Done = 'rotated'; Parameters = @{ Rotate = 100 }; IsCut = $false }
        @{ Done = 'flipped and cropped'; Parameters = @{ Flip = 'Horizontal'; Crop = 0, 0, 48, 32 }; IsCut = $true }
    ) {
        Enter-Folder
        $result = Edit-Image "$Everyday/plain.png" @Parameters
        $result | Export-ImageReport report.html
        Get-Content -Raw report.html | Should -BeLike "*1</b> only turned, cropped or resized*<td>$Done</td>*Otherwise the picture is as it was.*"
        Get-Entries | Should -Not -Match 'type="range"'
        $whole, $null, $original = Get-Preview
        Get-Psnr $whole $result | Should -BeGreaterThan 26
        Get-Psnr $original "$Everyday/plain.png" | Should -BeGreaterThan 26
        (Get-Entries) -match 'cut off' | Should -Be $IsCut
        (Get-Entries).Contains('M1,0 0.5,0 0.5,0.5 1,0.5Z') | Should -Be $IsCut
    }

    It 'shows a picture that its steps left unchanged once, and needs no original for it' {
        Enter-Folder @{ 'in/a.png' = 'plain.png' }
        $result = Set-ImageSize in -Width 500 -ShrinkOnly
        Remove-Item in/a.png
        [GC]::Collect()
        $result | Export-ImageReport report.html -WarningAction Stop
        Get-Content -Raw report.html | Should -BeLike '*1</b> unchanged*Left it at 96*The picture is unchanged.*As given*'
        (Get-Preview).Count | Should -Be 2
    }

    It 'takes every kind of picture, and puts no metadata in the page' {
        Enter-Folder
        $images = @('phone.jpg', 'deep.png', 'cutout-on-black.png', 'grey.jpg', 'pages.tif', 'narrow-interlaced.png' | ForEach-Object { Import-Image "$Everyday/$_" })
        $images += [ImageFilters.RasterImage]::FromSamples(1, 1, 1, @(9)), [ImageFilters.RasterImage]::FromSamples(3000, 1, 3, [byte[]]::new(9000))
        $results = $images | Invoke-GMS3Filter
        $results | Edit-Image -Rotate 1 | Set-ImageSize -Width 50 | Export-ImageReport tilted.html -ErrorAction Stop
        $results | Export-ImageReport report.html -ErrorAction Stop
        $previews = Get-Preview
        $previews.Count | Should -Be (2 * $images.Count + 2 * $results.Where({ $_.Changed }).Count + 2 * [regex]::Count((Get-Entries), '> Most changed <'))
        Get-Entries | Should -BeLike '*pages.tif, page 2 of*'
        Get-Content -Raw "$Everyday/phone.jpg" -Encoding latin1 | Should -MatchExactly 'Exif'
        $previews | ForEach-Object { Get-Content -Raw $_.SourcePath -Encoding latin1 } | Should -Not -MatchExactly 'Exif|ns\.adobe|Photoshop'
    }

    It 'hands on the very images, and shows the originals of a run in place' {
        Enter-NoisyFolder
        $image = Repair-Image in/coffee.png
        [object]::ReferenceEquals(($image | Export-ImageReport one.html -PassThru), $image) | Should -BeTrue

        Repair-Image in | Export-ImageReport report.html
        $expected = Get-Entries
        Repair-Image in | Export-ImageReport report.html -Force -PassThru | Export-Image -Destination in -Force
        Get-Entries | Should -BeExactly $expected
        Get-PixelHash (Import-Image in/coffee.png) | Should -Be (Get-PixelHash $image)
    }

    It 'reads an original again, but never takes a replaced file for it' {
        Enter-NoisyFolder
        $results = Repair-Image in
        $results[0] | Export-Image -Destination in -Force -KeepTimestamp
        [GC]::Collect()
        $results | Export-ImageReport report.html -WarningVariable warnings -WarningAction SilentlyContinue
        "$warnings" | Should -BeLike '*chelsea.png*has been replaced*'
        $replaced, $kept = (Get-Entries) -split '<article>'
        $replaced | Should -Not -Match 'Before'
        $kept | Should -Match 'alt="Before"'
    }

    It 'warns when it stands after Export-Image, with nothing to compare' {
        Enter-NoisyFolder
        Repair-Image in | Export-Image -Destination out -PassThru | Export-ImageReport report.html -WarningVariable warnings -WarningAction SilentlyContinue
        "$warnings" | Should -BeLike '*before Export-Image*'
        Get-Entries | Should -Not -Match 'Before'
    }

    It 'stops before any work at <Target>' -ForEach @(
        @{ Target = 'old.html'; Force = $false; Id = 'TargetExists' }
        @{ Target = 'in/a.png'; Force = $true; Id = 'InvalidParameter' }
        @{ Target = 'in'; Force = $true; Id = 'InvalidParameter' }
        @{ Target = 'old.html/report.html'; Force = $true; Id = 'WriteFailed' }
    ) {
        Enter-Folder @{ 'in/a.png' = 'plain.png'; 'old.html' = 'error-page.jpg' }
        $hashes = (Get-FileHash in/a.png, old.html).Hash
        { Invoke-GMS3Filter in | Export-ImageReport $Target -Force:$Force -PassThru | Export-Image -Destination in -Force } | Should -Throw -ErrorId "$Id,*"
        (Get-FileHash (Get-Tree)).Hash | Should -Be $hashes
    }

    It 'goes on past a bad file, and writes nothing under -WhatIf' {
        Enter-Folder @{ 'in/a.jpg' = 'cut-short.jpg'; 'in/b.png' = 'plain.png' }
        (Invoke-GMS3Filter in/b.png | Export-ImageReport new/report.html -WhatIf -PassThru).Name | Should -Be 'b.png'
        Test-Path new | Should -BeFalse
        'in/a.jpg', (Invoke-GMS3Filter in/b.png) | Export-ImageReport report.html -ErrorVariable faults -ErrorAction SilentlyContinue
        Get-ErrorId $faults | Should -Be 'TruncatedImage'
        (Get-Preview).Count | Should -Be 4
    }

    It 'leaves a page of the pictures so far when it is stopped, but never in place of a whole one' {
        Enter-NoisyFolder
        $null = Repair-Image in | Export-ImageReport report.html -PassThru | Select-Object -First 1
        Get-Content -Raw report.html | Should -BeLike '*1 picture,*stopped early*</html>*'
        Repair-Image in | Export-ImageReport report.html -Force
        $null = Repair-Image in | Export-ImageReport report.html -Force -PassThru | Select-Object -First 1
        Get-Content -Raw report.html | Should -BeLike '*2 pictures,*'
        Get-Tree | Should -Be 'in/chelsea.png', 'in/coffee.png', 'report.html'
    }
}
