BeforeDiscovery {
    . "$PSScriptRoot/Support.ps1"
    $tools = 'qpdf', 'pdftoppm', 'pdftotext', 'pdfimages', 'img2pdf', 'tiff2pdf', 'tesseract'
    $lacksTools = -not $Magick -or $tools.Where({ -not (Test-Tool $_) }).Count -gt 0
}
BeforeAll {
    . "$PSScriptRoot/Support.ps1"
    $Pdfs = Join-Path $Repository 'tests/pictures/pdf'

    # Poppler may stretch a picture by a pixel. So a small one is drawn enlarged and judged at its pixels' centres, and a large one is reduced.
    function Assert-ReadAsShown([string] $Path) {
        foreach ($page in Import-Image $Path -ErrorAction Stop) {
            $zoom = $page.Width -lt 500 ? 8 : 1
            Invoke-Native 'pdftoppm', '-png', '-singlefile', '-f', $page.Page, '-r', ($zoom * $page.Info.Dpi), $Path, 'shown'
            $shown = Import-Image shown.png
            [double]::Hypot($shown.Width - $zoom * $page.Width, $shown.Height - $zoom * $page.Height) | Should -BeLessThan 1.5
            if ($zoom -gt 1) {
                $size = "$($page.Width)x$($page.Height)!"
                Invoke-Native $Magick, 'shown.png', '-sample', $size, 'centres.png'
                $shown = Import-Image centres.png
            }
            $ours, $theirs = $page, $shown.Crop(0, 0, $page.Width, $page.Height) | Set-ImageSize -Width ($zoom -gt 1 ? $page.Width : 100) |
                Export-Image -AsByteArray -Format Bmp 3>$null | ForEach-Object { Import-Image -InputObject $_ }
            (Measure-ImageQuality -InputObject $ours -Reference $theirs).Psnr | Should -BeGreaterThan 35 -Because "of page $($page.Page)"
        }
    }

    function Get-PictureHash([string] $Path) {
        $folder = New-Item -ItemType Directory (New-Guid)
        Invoke-Native 'pdfimages', '-all', $Path, "$folder/picture"
        (Get-ChildItem $folder -Exclude '*.params' | Get-FileHash).Hash
    }

    function Assert-WrittenAgain([string] $Path) {
        Import-Image $Path | Export-Image same.pdf -Force
        Import-Image $Path | Edit-Image -Rotate 2 | Export-Image changed.pdf -Force
        $null = Invoke-Native 'qpdf', '--check', 'changed.pdf'
        (Get-FileHash same.pdf).Hash | Should -Be (Get-FileHash $Path).Hash
        Get-PictureHash changed.pdf | Where-Object { $_ -in (Get-PictureHash $Path) } | Should -BeNullOrEmpty
    }

    # Each word, with its box in the pixels of a picture of the given resolution.
    function Get-Word([string] $Path, [double] $Dpi) {
        $text = Invoke-Native 'pdftotext', '-bbox', '-l', 1, $Path, '-'
        foreach ($word in [regex]::Matches("$text", 'xMin="(\S+)" yMin="(\S+)" xMax="(\S+)" yMax="(\S+)">([^<]*)')) {
            $left, $top, $right, $bottom = $word.Groups[1..4].ForEach({ [double]$_.Value * $Dpi / 72 })
            [pscustomobject]@{ Text = $word.Groups[5].Value; X = ($left + $right) / 2; Y = ($top + $bottom) / 2 }
        }
    }

    function Add-Ocr([string] $Picture, [string] $Name) { $null = tesseract $Picture $Name --dpi 200 --psm 6 pdf txt 2>&1 }
}
AfterAll { Set-Location $Repository }

Describe 'A PDF that another program made' -Skip:$lacksTools {
    BeforeEach { Enter-Folder }

    It 'is read as it is shown, and written again: img2pdf <_>' -ForEach @(
        'plain.png', 'palette.png', 'deep.png', 'cutout-on-black.png', 'profile.jpg', 'phone.jpg', 'grey.jpg', 'cmyk.jpg', 'pages.tif'
    ) {
        $null = img2pdf --imgsize 144dpi --output made.pdf "$Everyday/$_" 2>&1
        Assert-ReadAsShown made.pdf
        Assert-WrittenAgain made.pdf
    }

    It 'is read as it is shown, and written again: tiff2pdf <Options> <Name>' -ForEach @(
        @{ Name = 'fax.tif'; Options = @() }, @{ Name = 'fax.tif'; Options = '-n' }, @{ Name = 'pages.tif'; Options = '-z' }
        @{ Name = 'pages.tif'; Options = '-j' }, @{ Name = 'pages.tif'; Options = '-d' }
    ) {
        Invoke-Native (@('tiff2pdf', '-r', 'o', '-x', 144, '-y', 144) + $Options + '-o', 'made.pdf', "$Everyday/$Name")
        Assert-ReadAsShown made.pdf
        Assert-WrittenAgain made.pdf
    }

    It 'is read as it is shown, and written again: qpdf <_>' -ForEach '--linearize', '--object-streams=generate', '--qdf', '--rotate=90:1,3', '--rotate=180' {
        Invoke-Native 'qpdf', $_, "$Pdfs/codings.pdf", 'made.pdf'
        Assert-ReadAsShown made.pdf
        Assert-WrittenAgain made.pdf
    }

    It 'is refused by name when it needs a password, or forbids copying: <Password> <Option>' -ForEach @(
        @{ Password = ''; Option = '--extract=n' }, @{ Password = 'secret'; Option = '--extract=y' }
    ) {
        qpdf --encrypt $Password owner 256 $Option '--' "$Pdfs/scan.pdf" locked.pdf
        Import-Image locked.pdf -ErrorVariable faults -ErrorAction SilentlyContinue | Should -BeNullOrEmpty
        Get-ErrorId $faults | Should -Be 'UnsupportedFeature'
        "$faults" | Should -BeLike '*locked.pdf*is encrypted*'
    }

    It "keeps Tesseract's words over their print when a crooked page, turned by <_> degrees, is cleaned" -ForEach 0, 90 {
        Import-Image "$Pdfs/scan.pdf" -Frame 1 | Set-ImageSize -Scale 2 | Export-Image crooked.png
        Add-Ocr crooked.png read
        Invoke-Native 'qpdf', "--rotate=$_", 'read.pdf', 'made.pdf'
        Import-Image made.pdf | Optimize-Scan | Export-Image clean.pdf
        $null = Invoke-Native 'qpdf', '--check', 'clean.pdf'

        # Where the print now is, by reading it afresh.
        Import-Image clean.pdf | Export-Image straight.png
        Add-Ocr straight.png afresh
        $words, $print = (Get-Word clean.pdf 200), (Get-Word afresh.pdf 200)
        $words.Text | Should -Be (-split (Get-Content -Raw read.txt))
        $distances = foreach ($word in $words.Where({ $_.Text -cin $print.Text })) {
            ($print.Where({ $_.Text -ceq $word.Text }).ForEach({ [double]::Hypot($_.X - $word.X, $_.Y - $word.Y) }) | Measure-Object -Minimum).Minimum
        }
        $distances.Count | Should -BeGreaterThan 80
        ($distances | Measure-Object -Maximum).Maximum | Should -BeLessThan 12 -Because 'the letters are 30 pixels high'
    }

    It 'keeps its bookmarks and its typed page when its scans are cleaned and its blank page is removed' {
        Import-Image "$Pdfs/mixed.pdf" 3>$null | Optimize-Scan -RemoveBlank -Color BlackAndWhite | Export-Image clean.pdf 3>$null
        $null = Invoke-Native 'qpdf', '--check', 'clean.pdf'
        $document = Invoke-Native 'qpdf', '--json', '--json-key=outlines', '--json-key=pages', 'clean.pdf' | ConvertFrom-Json
        $document.outlines.ForEach({ $_.title, $_.destpageposfrom1 }) | Should -Be 'Lease', 1, 'Typed', 2
        $document.pages.images.filter | Should -Be '/CCITTFaxDecode'
        "$(Invoke-Native 'pdftotext', '-f', 2, 'clean.pdf', '-')" | Should -BeLike 'A typed page*'
    }

    It 'is made of JPEGs as they are' {
        $jpegs = 'grey.jpg', 'profile.jpg', 'progressive.jpg' | ForEach-Object { "$Everyday/$_" }
        $jpegs | ForEach-Object { Import-Image $_ } | Export-Image all.pdf -Combine
        $null = Invoke-Native 'qpdf', '--check', 'all.pdf'
        Get-PictureHash all.pdf | Should -Be (Get-FileHash $jpegs).Hash
    }
}

Describe 'The PDFs of the corpus' -Skip:($lacksTools -or -not $env:IMAGEFILTERS_CORPUS) {
    BeforeEach { Enter-Folder }

    It 'include <_>, which is read as it is shown' -ForEach 'acroform', 'c02-22', 'cardinal', 'ccitt', 'graph_ocred', 'jbig2', 'lichtenstein', 'palette' {
        $path = "$env:IMAGEFILTERS_CORPUS/formats/pdf/$_.pdf"

        # That one's picture does not fill its page.
        if ($_ -ne 'acroform') { Assert-ReadAsShown $path }
        Assert-WrittenAgain $path
    }

    It 'include <Name>, which is refused with its cause' -ForEach @(
        @{ Name = 'invalid'; Id = 'DamagedImage' }, @{ Name = 'masks'; Id = 'NotAnImage' }, @{ Name = 'toc'; Id = 'NotAnImage' }, @{ Name = 'vector'; Id = 'NotAnImage' }
    ) {
        Import-Image "$env:IMAGEFILTERS_CORPUS/formats/pdf/$Name.pdf" -ErrorVariable faults -ErrorAction SilentlyContinue | Should -BeNullOrEmpty
        Get-ErrorId $faults | Should -Be $Id
    }
}
