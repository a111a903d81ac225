# Get-ImageText and Export-Image -Searchable, with the companion that they need. Poppler and qpdf judge the PDFs.
BeforeDiscovery {
    . "$PSScriptRoot/Support.ps1"
    $lacksJudges = -not (Test-Tool pdftotext) -or -not (Test-Tool qpdf)
}
BeforeAll {
    . "$PSScriptRoot/Support.ps1"
    $Text = Join-Path $Repository 'tests/pictures/text'
    $Bin = Join-Path $Repository 'ImageFilters.Ocr/bin'
    $Drawn = Import-Csv "$Text/columns.csv"

    # Takes the centre of each word that was read, in the drawn picture's pixels, and names those that miss their word.
    function Get-Misplaced([object[]] $Words) {
        $Words.Text | Should -BeExactly $Drawn.Text
        foreach ($index in 0..($Words.Count - 1)) {
            $word, $box = $Words[$index], $Drawn[$index]
            if ($word.X -lt $box.Left -or $word.X -gt $box.Right -or $word.Y -lt $box.Top -or $word.Y -gt $box.Bottom) { "$word" }
        }
    }

    # The words of a page as it is shown, with their centres at the drawn picture's 200 DPI.
    function Get-PdfWords([string] $Pdf, [double] $Left = 0, [double] $Top = 0) {
        pdftotext -cropbox -r 200 -bbox $Pdf boxes.html
        foreach ($word in (Get-Content boxes.html) -match '<word' | ForEach-Object { ([xml]$_).word }) {
            $x, $y = (([double]$word.xMin + $word.xMax) / 2), (([double]$word.yMin + $word.yMax) / 2)
            [pscustomobject]@{ Text = $word.InnerText; X = $Left + $x; Y = $Top + $y }
        }
    }

    # The built-in model as one for another script: its dictionary gives these letters in place of the Latin ones.
    function New-ModelFolder([char[]] $Letters) {
        Copy-Item "$Bin/models/*rec*" (New-Item -ItemType Directory model)
        Get-Content "$Bin/models/*.txt" | ForEach-Object { $_ -cmatch '^[A-Za-z]$' ? $Letters[[int][char]$_.ToLower() - 97] : $_ } |
            Set-Content model/dict.txt
    }
}
AfterAll { Set-Location $Repository }

Describe 'Get-ImageText' {
    BeforeEach { Enter-Folder }

    It 'reads column after column, with each word in its box, of a page turned by <_> degrees' -ForEach 0, 90, 180, 270 {
        $upright = Import-Image "$Text/columns.png"
        $page = $upright | Edit-Image -Rotate $_ | Get-ImageText
        $width, $height, $quarters = $upright.Width, $upright.Height, ($_ / 90)
        Get-Misplaced $page.Words.ForEach({
                $x, $y = ($_.X + $_.Width / 2), ($_.Y + $_.Height / 2)
                $x, $y = (($x, $y), ($y, ($height - $x)), (($width - $x), ($height - $y)), (($width - $y), $x))[$quarters]
                [pscustomobject]@{ Text = $_.Text; X = $x; Y = $y }
            }) | Should -BeNullOrEmpty
        $page.Text.Split("`n")[$page.Words[7].Line - 1] | Should -BeExactly 'Die alte Brücke über den Fluss'
        $page.Confidence | Should -BeGreaterThan 0.95
    }

    It 'reads a table row by row, and exports it as text' {
        $page = Get-ImageText "$Text/table.png"
        $page.Text.Split("`n")[1, 3] | Should -BeExactly 'Orange juice with pulp 1 2.15', 'Total of all three items 6 16.55'
        ($page | ConvertTo-Csv | ConvertFrom-Csv).Words | Should -BeLike 'Wholemeal bread, sliced 2 4.80 Orange*'
        ($page | ConvertTo-Json | ConvertFrom-Json).Words[0].Width | Should -BeGreaterThan 100
    }

    It 'reads the Polish letters that the model alone takes for plain ones' {
        (Get-ImageText "$Text/polish.png").Text -replace '\s', ' ' |
            Should -BeLikeExactly '* książki leżały na półce, * że są piękną pamiątką. Późną jesienią *'
    }

    It 'reads small print all down a large sheet, each line once' {
        $table, $width, $height = (Import-Image "$Text/table.png").Crop(0, 0, 700, 240), 4000, 5600
        $print, $sheet = [byte[]]$table.GetSamples(), [byte[]]::new($width * $height)
        [Array]::Fill[byte]($sheet, 255)
        foreach ($copy in 0..3) {
            foreach ($row in 0..239) { [Array]::Copy($print, 700 * $row, $sheet, (1350 * $copy + $row + 1290) * $width + 100, 700) }
        }
        @(([ImageFilters.RasterImage]::FromSamples($width, $height, 1, $sheet) | Get-ImageText).Words.Text -cmatch '^(Strawberry|16.55)$').Count |
            Should -Be 8
    }

    It 'finds nothing in a photograph or a single pixel, and does not warn' {
        $pages = (Import-Image "$Samples/chelsea.png"), [ImageFilters.RasterImage]::FromSamples16(1, 1, 4, (0, 0, 0, 0)) |
            Get-ImageText 3>&1
        $pages.Text | Should -BeExactly '', ''
    }

    It 'warns of a script that the model lacks, and gives no text' {
        $page = Get-ImageText "$Text/russian.png" -WarningVariable warned -WarningAction SilentlyContinue
        $page.Text | Should -BeExactly ''
        "$warned" | Should -BeLike '*russian.png*cannot be read*-OcrModel*'
    }

    It 'takes another model, and gives a script that runs from right to left in its own order' {
        New-ModelFolder ([char[]](0x5D0..0x5E9))
        $eciuj = -join [char[]](0x5D4, 0x5D2, 0x5D8, 0x5E4, 0x5D9)
        (Get-ImageText "$Text/table.png" -OcrModel model).Text.Split("`n")[1].Split(' ')[0, 1, 4] | Should -BeExactly '2.15', '1', $eciuj
    }

    It 'refuses a folder of models that <Case>, before any work' -ForEach @(
        @{ Case = 'is not there'; Spoil = { Remove-Item model -Recurse }; Cause = 'has no file like' }
        @{ Case = 'has two dictionaries'; Spoil = { Set-Content model/more.txt a }; Cause = 'has several files like' }
        @{ Case = 'has the wrong dictionary'; Spoil = { Set-Content model/dict.txt a, b }; Cause = 'dict.txt'' is not the dictionary of' }
        @{ Case = 'has a damaged model'; Spoil = { Set-Content model/*.onnx 'Not found' }; Cause = '.onnx'' is not a model' }
    ) {
        New-ModelFolder ('a'..'z')
        & $Spoil
        { Get-ImageText absent.png -OcrModel model } | Should -Throw "-OcrModel must be*$Cause*" -ErrorId 'InvalidParameter,*'
    }
}

Describe 'Export-Image -Searchable' {
    BeforeEach { Enter-Folder }

    It 'lays each word over its print, and changes neither the picture nor how the page looks' -Skip:$lacksJudges {
        Import-Image "$Text/columns.png" | Export-Image page.jpg
        Import-Image page.jpg | Export-Image plain.pdf
        Import-Image page.jpg | Export-Image -Destination . -Searchable
        Get-Misplaced (Get-PdfWords page.pdf) | Should -BeNullOrEmpty
        foreach ($name in 'plain', 'page') {
            pdfimages -all "$name.pdf" "stored-$name"
            pdftoppm "$name.pdf" "shown-$name" 2>&1 | Should -BeNullOrEmpty
        }
        Get-ChildItem stored-*, shown-* | Get-FileHash | Group-Object Hash | ForEach-Object Count | Should -Be 2, 2
    }

    It 'does so on a page that is rotated by <_> degrees, in a box that is offset' -ForEach 90, 180, 270 -Skip:$lacksJudges {
        $picture = Import-Image "$Text/columns.png" | Edit-Image -Rotate (360 - $_)
        $picture | Export-Image plain.pdf
        qpdf --qdf --object-streams=disable "--rotate=+$_" plain.pdf turned.pdf
        $right, $top = ($picture.Width * 0.36 + 100), ($picture.Height * 0.36 + 50)
        $pdf = (Get-Content -Raw turned.pdf -Encoding Latin1) -replace '(?s)/MediaBox \[.*?\]', "/MediaBox [100 50 $right $top]"
        $pdf -replace 'q (?=[^\n]* cm /\w+ Do)', 'q 1 0 0 1 100 50 cm ' | Set-Content edited.pdf -Encoding Latin1
        fix-qdf edited.pdf > given.pdf

        Import-Image given.pdf | Export-Image result.pdf -Searchable
        Get-Misplaced (Get-PdfWords result.pdf) | Should -BeNullOrEmpty
        Invoke-Native 'qpdf', '--check', 'result.pdf'
    }

    It 'follows a crop of a PDF''s page' -Skip:$lacksJudges {
        Import-Image "$Text/columns.png" | Export-Image given.pdf
        (Import-Image given.pdf).Crop(25, 30, 900, 290) | Export-Image result.pdf -Searchable
        Get-Misplaced (Get-PdfWords result.pdf -Left 25 -Top 30) | Should -BeNullOrEmpty
    }

    It 'gives a PDF its text in place, and no second layer' {
        Import-Image "$Text/table.png" | Export-Image table.pdf
        $hashes = 1..2 | ForEach-Object {
            Import-Image table.pdf | Export-Image -Destination . -Force -Searchable -InformationVariable +counts
            (Get-FileHash table.pdf).Hash
        }
        $hashes[1] | Should -Be $hashes[0]
        $counts.MessageData.Unchanged | Should -Be 0, 1
    }

    It 'does not give away words that a black box hides' -Skip:$lacksJudges {
        Import-Image "$Text/table.png" | Export-Image plain.pdf
        qpdf --qdf --object-streams=disable plain.pdf open.pdf
        $box = '/Annots [<< /Type /Annot /Subtype /Square /F 4 /Rect [0 0 110 130] /IC [0 0 0] >>] /MediaBox'
        (Get-Content -Raw open.pdf -Encoding Latin1).Replace('/MediaBox', $box) | Set-Content edited.pdf -Encoding Latin1
        fix-qdf edited.pdf > given.pdf
        Import-Image given.pdf | Export-Image result.pdf -Searchable
        "$(pdftotext result.pdf -)" | Should -Match '16\.55'
        "$(pdftotext result.pdf -) $((Get-ImageText given.pdf).Text)" | Should -Not -Match 'Orange|Total'
    }

    It 'writes a page whose recognition fails, with an error, and does it again in the next run' {
        Copy-Item "$Text/table.png" (New-Item -ItemType Directory in)
        New-ModelFolder ('a'..'z')
        Import-Image in -SkipExistingIn out | ForEach-Object { Rename-Item model gone; $_ } |
            Export-Image -Destination out -Searchable -OcrModel model -ErrorVariable faults -ErrorAction SilentlyContinue
        Get-ErrorId $faults | Should -Be RecognitionFailed
        "$faults" | Should -BeLike '*table.png*page 1*'
        (Import-Image out/table.pdf).Width | Should -Be (Import-Image in).Width
        1..2 | ForEach-Object { @(Import-Image in -SkipExistingIn out | Export-Image -Destination out -Searchable -PassThru).Count } |
            Should -Be 1, 0
    }

    It 'refuses <Arguments.Values>' -ForEach @(
        @{ Arguments = @{ Path = 'a.png'; Searchable = $true } }
        @{ Arguments = @{ Destination = 'out'; Format = 'Tiff'; Searchable = $true } }
        @{ Arguments = @{ Path = 'a.pdf'; OcrModel = 'model' } }
    ) {
        { Import-Image "$Text/table.png" | Export-Image @Arguments } | Should -Throw '*-Searchable*' -ErrorId 'InvalidParameter,*'
        Get-Tree | Should -BeNullOrEmpty
    }
}
