# What Tesseract reads of real receipts and of made scans, after each recipe.
Import-Module "$PSScriptRoot/../Reading.psm1"
$work = New-Item -ItemType Directory -Force (Get-RepositoryPath 'artifacts/quality/reading')
$receipts = Get-ChildItem -LiteralPath (Get-CorpusPath 'pages/receipts') -Filter '*.jpg'
$scans = Get-ChildItem -LiteralPath (Get-RepositoryPath 'tests/pictures/scans') -Filter '*.jpg'
$spoilt = New-TurnedReceipts $receipts $work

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
