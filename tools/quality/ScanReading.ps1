# What Tesseract reads of real receipts and of made scans, after each recipe.
Import-Module "$PSScriptRoot/../Reading.psm1"
$work = New-Item -ItemType Directory -Force (Get-RepositoryPath 'artifacts/quality/reading')
$receipts = Get-ChildItem -LiteralPath (Get-CorpusPath 'pages/receipts') -Filter '*.jpg'
$scans = Get-ChildItem -LiteralPath (Get-RepositoryPath 'tests/pictures/scans') -Filter '*.jpg'

# Turned by 3 to 10 degrees on white, and under a soft shadow that takes half of the light from one corner.
$random = [Random]::new(1)
$spoilt = foreach ($receipt in $receipts) {
    $angle = (3 + 7 * $random.NextDouble()) * (-1, 1)[$random.Next(2)]
    $slope = ('0,0 white %w,%h black', '0,0 black %w,%h white', '%w,0 white 0,%h black', '%w,0 black 0,%h white')[$random.Next(4)]
    $shadow = '(', '+clone', '-sparse-color', 'barycentric', $slope, '-sigmoidal-contrast', '12x50%', '+level', '50%,100%', ')'
    $target = "$work/$($receipt.Name)"
    $turned = 'convert', $receipt, '-background', 'white', '-rotate', $angle, '+repage'
    Invoke-Native ($turned + $shadow + '-compose', 'multiply', '-composite', '-quality', '90', $target)
    Get-Item $target
}

function Measure-Recipe([IO.FileInfo[]] $Files, [scriptblock] $Filter, [string] $Texts, [string] $Measure) {
    $scores = foreach ($file in $Files) {
        $file | Import-Image | ForEach-Object $Filter | Export-Image "$work/read.png" -Force -WarningAction Ignore
        & $Measure "$work/read.png" "$Texts/$($file.BaseName).txt"
    }
    '{0:0.0}' -f (100 * ($scores | Measure-Object -Average).Average)
}

$recipes = [ordered]@{
    'As given'                             = { $_ }
    'Optimize-Scan'                        = { $_ | Optimize-Scan }
    'Repair-Image -Scale 2'                = { $_ | Repair-Image -Scale 2 }
    'Repair-Image -Scale 2, Optimize-Scan' = { $_ | Repair-Image -Scale 2 | Optimize-Scan }
    'Optimize-Scan, Repair-Image -Scale 2' = { $_ | Optimize-Scan | Repair-Image -Scale 2 }
}
$recipes.Keys | ForEach-Object {
    [pscustomobject]@{
        'Recipe'                        = $_
        'Receipts, F1'                  = Measure-Recipe $receipts $recipes[$_] $receipts[0].DirectoryName Measure-WordScore
        'Turned and shadowed, F1'       = Measure-Recipe $spoilt $recipes[$_] $receipts[0].DirectoryName Measure-WordScore
        'Made scans, words read of 100' = Measure-Recipe $scans $recipes[$_] $scans[0].DirectoryName Measure-Reading
    }
} | Format-MarkdownTable
