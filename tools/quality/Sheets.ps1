# Finding sheets: pages photographed on desks, prints on a scanner's bed, and the pictures that must be left alone.
Import-Module "$PSScriptRoot/../Reading.psm1"
Import-Experiments
$work = New-Item -ItemType Directory -Force (Get-RepositoryPath 'artifacts/quality/sheets')
$scenes, $desks, $beds = [ImageFilters.Fitting.Scene], [ImageFilters.Fitting.DeskScenes], [ImageFilters.Fitting.BedScenes]
$books = @(Import-Image -LiteralPath (Get-CorpusPath 'pages/books'))
$receipts = @(Get-ChildItem -LiteralPath (Get-CorpusPath 'pages/receipts') -Filter '*.jpg' | Import-Image)

# A drawn scene, as the JPEG that a phone or a scanner would save.
function Save-Scene([ImageFilters.Fitting.Scene] $Scene, [string] $Name) {
    $Scene.Picture | Export-Image "$work/$Name.jpg" -Quality 90 -Force
    Import-Image "$work/$Name.jpg"
}

function Get-CornerError([ImageFilters.RasterImage] $Given, [ImageFilters.RasterImage] $Result, [double[]] $Corners) {
    $scenes::CornerError($Result, $Corners) / [double]::Hypot($Given.Width, $Given.Height)
}

function Measure-Words([ImageFilters.RasterImage] $Page, [ImageFilters.RasterImage] $Receipt) {
    $Page | Export-Image "$work/read.png" -Force -WarningAction Ignore
    100 * (Measure-WordScore "$work/read.png" ([IO.Path]::ChangeExtension($Receipt.SourcePath, 'txt')))
}

function New-Row([string] $Work, [object[]] $Cases, [string] $Target) {
    $missed = @($Cases | Where-Object { -not $_.IsRight })
    [pscustomobject]@{
        'Work'     = $Work
        'Result'   = "$($Cases.Count - $missed.Count) of $($Cases.Count)"
        'At least' = $Target
        'Missed'   = $missed.Name -join ', '
    }
}

# The real photographs. Whether any writing is cut is judged by eye, in the results that are saved here.
$marked = Get-Content -Raw -LiteralPath (Get-CorpusPath 'pages/phone/corners.json') | ConvertFrom-Json -AsHashtable
$real = foreach ($given in Get-ChildItem -LiteralPath (Get-CorpusPath 'pages/phone') -Filter '*.jpg' | Import-Image) {
    $given | Optimize-Scan | Export-Image "$work/phone-$($given.Name)" -Force -WarningAction Ignore
    $corners = $marked[$given.Name] | ForEach-Object { $_ }
    @{ Name = $given.Name; IsRight = (Get-CornerError $given ($given | Optimize-Scan -Step Perspective) $corners) -le 0.02 }
}

# Each page lies on two of the four desks.
$seed = 0
$tilted = foreach ($page in $books + $receipts + $books + $receipts) {
    $scene = $desks::Photograph($page, ++$seed, $Kodak)
    $given = Save-Scene $scene "desk-$seed"
    $result = $given | Optimize-Scan -Step Perspective
    $isRight = (Get-CornerError $given $result $scene.Corners[0]) -le 0.01 -and $scenes::ProportionError($result, $page) -le 0.03
    @{ Name = "$($page.BaseName) on $($scene.Kind)"; IsRight = $isRight }
}

# Reading needs the pixels of a phone, and the words that only the receipts come with.
$read = foreach ($receipt in $receipts) {
    $given = Save-Scene $desks::Photograph($receipt, ++$seed, $Kodak, 3200) "desk-$seed"
    [pscustomobject]@{ Flat = Measure-Words $receipt $receipt; Tilted = Measure-Words ($given | Optimize-Scan) $receipt }
}

$random = [Random]::new(1)
$split = foreach ($seed in 0..59) {
    [ImageFilters.RasterImage[]] $sheets = foreach ($sheet in 1..(2 + $seed % 5)) {
        switch ($random.Next(4)) {
            0 { $receipts[$random.Next($receipts.Count)] }
            1 { $beds::WithBorder($Kodak[$random.Next($Kodak.Count)], 0.02 + 0.05 * $random.NextDouble()) }
            default { $Kodak[$random.Next($Kodak.Count)] }
        }
    }
    $scene = $beds::Scan($sheets, $seed)
    $parts = @(Save-Scene $scene "bed-$seed" | Split-Scan)
    $errors = for ($i = 0; $i -lt [Math]::Min($parts.Count, $sheets.Count); $i++) { $scenes::EdgeError($parts[$i], $scene.Corners[$i]) }
    @{ Name = "$seed ($($scene.Kind))"; IsRight = $parts.Count -eq $sheets.Count -and -not ($errors -gt 0.01) }
}

$folders = 'pages/books', 'pages/receipts', 'pages/shadows', 'pages/ink', 'pages/flatbed', 'scans', 'kodak', 'clean', 'old-prints'
$files = $folders | ForEach-Object { Get-ChildItem -LiteralPath (Get-CorpusPath $_) -File } | Where-Object Extension -notin '.txt', '.json'
$flat = $files | Import-Image | ForEach-Object {
    $isWarped = $scenes::IsWarped(($_ | Optimize-Scan -Step Perspective))
    @{ Name = $_.Name; IsRight = -not $isWarped -and [object]::ReferenceEquals($_, @($_ | Split-Scan)[0]) }
}

$scores = $read | Measure-Object Flat, Tilted -Average
@(
    New-Row 'Real phone pictures: all corners within 2% of the diagonal' $real '10 of 12'
    New-Row 'Pages on drawn desks: corners within 1% and proportions within 3%' $tilted '90%'
    [pscustomobject]@{
        'Work'     = "Receipts on drawn desks: Tesseract's F1"
        'Result'   = '{0:0.0}, and {1:0.0} flat' -f $scores[1].Average, $scores[0].Average
        'At least' = 'Within 4'
        'Missed'   = ''
    }
    New-Row 'Drawn beds: the right number of parts, in order, each within 1% of its edges' $split '95%'
    New-Row 'Flat scans and photographs: neither warped nor split' $flat 'All'
) | Format-MarkdownTable
