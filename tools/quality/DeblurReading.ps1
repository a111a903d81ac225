# What Tesseract reads of real receipts that were shaken by 7 to 15 pixels, before and after Repair-Image.
Import-Experiments
Import-Module "$PSScriptRoot/../Reading.psm1"
$work = New-Item -ItemType Directory -Force (Get-RepositoryPath 'artifacts/quality/deblur-reading')
$receipts = Get-ChildItem -LiteralPath (Get-CorpusPath 'pages/receipts') -Filter '*.jpg'
$scores = foreach ($index in 0..($receipts.Count - 1)) {
    $receipt, $length = $receipts[$index], (7 + 8 * $index / ($receipts.Count - 1))
    $blurred = [ImageFilters.Fitting.BlurCases]::Shake(($receipt | Import-Image), $length, $index + 1)
    $shaken = Save-CameraJpeg $blurred "$work/$($receipt.Name)"
    $repaired = $shaken | Repair-Image | Export-Image "$work/$($receipt.BaseName).png" -Force -PassThru -WarningAction Ignore
    $text = [IO.Path]::ChangeExtension($receipt.FullName, 'txt')
    , @($receipt, $shaken, $repaired | ForEach-Object { Measure-WordScore $_.FullName $text })
}
$sharp, $given, $restored = 0..2 | ForEach-Object {
    $column = $_
    100 * ($scores.ForEach({ $_[$column] }) | Measure-Object -Average).Average
}
[pscustomobject]@{
    'Receipts, F1' = '{0:0.0}' -f $sharp
    'Shaken'       = '{0:0.0}' -f $given
    'Repaired'     = '{0:0.0}' -f $restored
    'Won back'     = '{0:0%}' -f (($restored - $given) / ($sharp - $given))
    'Wanted'       = '50%'
} | Format-MarkdownTable
