# The single filters with no parameter, by mean RGB PSNR.
$sets = [ordered]@{
    'Kodak, noise 2.5'           = New-SpoiltSet $KodakCentres 2.5
    'Kodak, noise 10'            = New-SpoiltSet $KodakCentres 10
    'Kodak, noise 20'            = New-SpoiltSet $KodakCentres 20
    'Kodak, blur 1 and noise 10' = New-SpoiltSet $KodakCentres 10 -Blur 1
    'Camera noise'               = Get-RealSet 'camera-noise'
}
$filters = [ordered]@{
    'As given'        = { $_ }
    'GMS3'            = { $_ | Invoke-GMS3Filter }
    'GMS3, Observers' = { $_ | Invoke-GMS3Filter -Preset Observers }
    'NGMS3'           = { $_ | Invoke-GMS3Filter -Normalized }
    'GLAS'            = { $_ | Invoke-GlasSharpen }
}
$sets.Keys | ForEach-Object {
    $row = [ordered]@{ Input = $_ }
    foreach ($name in $filters.Keys) { $row[$name] = '{0:0.00}' -f (Measure-Set $sets[$_] $filters[$name]) }
    [pscustomobject]$row
} | Format-MarkdownTable
