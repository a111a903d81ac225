# Optimize-Scan on real and drawn pages, and on photographs. ScanAngles and ScanReading have the angles and the OCR.
Add-Type @'
public static class InkScore {
    public static double Of(ushort[] found, ushort[] truth) {
        int channels = truth.Length / found.Length;
        double both = 0, either = 0;
        for (int i = 0; i < found.Length; i++) {
            int isFound = found[i] < 128 ? 1 : 0, isInk = truth[channels * i] < 128 ? 1 : 0;
            both += isFound * isInk;
            either += isFound + isInk;
        }
        return 200 * both / either;
    }
}
'@
$work = New-Item -ItemType Directory -Force (Get-RepositoryPath 'artifacts/quality/scans')

function Get-Pages([string] $Folder, [string] $Filter = '*') { Get-ChildItem -LiteralPath (Get-CorpusPath "pages/$Folder") -Filter $Filter }
function New-Row([string] $Work, [string] $Result, [string] $Target) { [pscustomobject]@{ Work = $Work; Result = $Result; Target = $Target } }
function Format-Scores([double[]] $Scores) { $Scores | Measure-Object -Average -Minimum | ForEach-Object { '{0:0.0}, worst {1:0.0}' -f $_.Average, $_.Minimum } }

# An A4 page at 150 DPI with one kind of dirt, and whatever ImageMagick's further words draw on it.
function New-DrawnPage([Random] $Random, [string] $Dirt, [string[]] $Marks = @()) {
    $back = Get-RepositoryPath "tests/pictures/scans/font$($Random.Next(1, 3))-1-150dpi.jpg"
    $words = switch ($Dirt) {
        specks { '-fill', 'gray25', '-draw', -join (1..30 | ForEach-Object {
                    $x, $y = $Random.Next(1240), $Random.Next(1754)
                    "circle $x,$y $($x + 2.5 * $Random.NextDouble()),$y " }) }
        holes { '-fill', "gray$($Random.Next(60))", '-draw', 'circle 70,640 88,640 circle 70,1112 88,1112' }
        folds { '-stroke', "gray$($Random.Next(65, 92))", '-draw', "line 0,585 1240,$($Random.Next(575, 595)) line 0,1170 1240,1166", '+stroke' }
        show-through {
            '(', $back, '-normalize', '-level', '0,80%', '-flop', '-blur', "0x$(1 + $Random.NextDouble())", '+level', "$($Random.Next(85, 95))%,100%", ')'
            '-geometry', '+230+300', '-compose', 'multiply', '-composite'
        }
    }
    $paper = '-blur', '0x0.5', '+level', "0,$($Random.Next(85, 100))%", '-depth', '8', '-compress', 'None', "$work/drawn.tif"
    Invoke-Native (@('convert', '-size', '1240x1754', 'xc:white', '-colorspace', 'Gray') + @($words | Where-Object { $_ }) + $Marks + $paper)
    Add-ImageNoise "$work/drawn.tif" -Sigma $Random.Next(1, 7) -Seed $Random.Next(1000)
}

& {
    $turns = foreach ($page in @(Get-Pages books) + @(Get-Pages receipts '*.jpg') | Import-Image) {
        foreach ($angle in 0, 90, 180, 270) {
            $found = ($page | Edit-Image -Rotate $angle | Optimize-Scan -Step Upright).History.GetSteps()[-1].Parameters.Rotate
            [pscustomobject]@{ Angle = $angle; Found = $found; IsRight = ($angle + $found) % 360 -eq 0 }
        }
    }
    $upright, $turned = $turns.Where({ $_.Angle -eq 0 }, 'Split')
    $wrong = $turned.Where({ $_.Found -and -not $_.IsRight }).Count
    New-Row 'Turned books and receipts that are righted' "$($turned.Where({ $_.IsRight }).Count) of $($turned.Count); $wrong turned wrongly" '90%'
    New-Row 'Upright ones that are turned' "$($upright.Where({ $_.Found }).Count) of $($upright.Count)" 'none'

    $pairs = Get-Pages shadows '*_even.jpg' | ForEach-Object {
        $even, $shadowed = $_.FullName, ($_.FullName -replace '_even\.jpg$', '_shadow.jpg') | Optimize-Scan -Step Whiten
        ($shadowed | Measure-ImageQuality -Reference $even).Psnr
    }
    New-Row 'A page whitened in shadow against the same in even light, dB' (Format-Scores $pairs) '28'

    $inks = Get-Pages ink '*.jpg' | ForEach-Object {
        $truth = Import-Image -LiteralPath ($_.FullName -replace '\.jpg$', '_truth.png')
        [InkScore]::Of(($_ | Optimize-Scan -Step Whiten -Color BlackAndWhite).GetSamples(), $truth.GetSamples())
    }
    New-Row 'Stained and faint pages in black and white, F-measure' (Format-Scores $inks) '88'

    $sheets = Get-Pages flatbed | Optimize-Scan | Export-Image -Destination $work -Force -PassThru | Get-ImageInfo
    $sizes = $sheets | ForEach-Object { "$($_.Width)x$($_.Height)" }
    New-Row 'Receipts on a bed of 2552x3508' ($sizes -join ', ') 'look at them in artifacts/quality/scans'

    $random, $dirts = [Random]::new(1), ('noise', 'specks', 'holes', 'folds', 'show-through')
    $empty = @($dirts * 8 | ForEach-Object { New-DrawnPage $random $_ })
    New-Row 'Empty pages that are removed' "$($empty.Count - @($empty | Optimize-Scan -RemoveBlank).Count) of $($empty.Count)" '95%'
    $curve = 'bezier 700,1400 760,1300 720,1480 800,1390 850,1330 840,1450 930,1380'
    $marks = @(
        , ('-fill', 'black', '-pointsize', '21', '-annotate', '+150+200', 'This page ends the report.')
        , ('-fill', 'black', '-pointsize', '19', '-annotate', '+615+1680', '7')
        , ('-fill', 'none', '-stroke', 'gray20', '-strokewidth', '2', '-draw', $curve)
        , ('-fill', 'none', '-stroke', 'gray82', '-strokewidth', '1.5', '-draw', $curve)
    )
    $marked = @(foreach ($mark in $marks) { $dirts | ForEach-Object { New-DrawnPage $random $_ $mark } })
    $lost = $marked.Count - @($marked | Optimize-Scan -RemoveBlank).Count
    New-Row 'Pages with one line, a number, a signature or faint pencil that are removed' "$lost of $($marked.Count)" 'none'

    $photographs = $Kodak + @(Import-Image -LiteralPath (Get-CorpusPath 'clean'))
    $unchanged = @($photographs | Optimize-Scan -RemoveBlank | Where-Object { -not $_.Changed })
    New-Row 'Kodak and clean pictures that are unchanged' "$($unchanged.Count) of $($photographs.Count)" '95%'
} | Format-MarkdownTable
