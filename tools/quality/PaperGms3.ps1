# The GMS3 paper's comparison, by mean BRISQUE on the Kodak centres. Each method runs at the values that the paper or its authors give.
$model = Get-CorpusPath 'brisque'
2.5, 5, 10 | ForEach-Object {
    $sigma = $_
    $noisy = (New-SpoiltSet $KodakCentres $sigma).Given
    $filters = [ordered]@{
        'As given'        = { $_ }
        'GMS3'            = { $_ | Invoke-GMS3Filter -Preset Brisque }
        'NGMS3'           = { $_ | Invoke-GMS3Filter -Preset Brisque -Normalized }
        'BM3D, Alpha 1.1' = { $_ | Invoke-BM3DFilter -Sigma $sigma -Alpha 1.1 }
        'BM3D, Alpha 1.3' = { $_ | Invoke-BM3DFilter -Sigma $sigma -Alpha 1.3 }
    }
    $row = [ordered]@{ Sigma = $sigma }
    foreach ($name in $filters.Keys) { $row[$name] = '{0:0.0}' -f ($noisy | ForEach-Object $filters[$name] | Measure-ImageQuality -BrisqueModel $model | Measure-Object Brisque -Average).Average }
    [pscustomobject]$row
} | Format-MarkdownTable
