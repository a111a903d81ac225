# GLAS beside the three rivals of its paper and Repair-Image, each with no parameter but the paper's amount, by mean PSNR and SSIM.
$sets = [ordered]@{
    'Blur 1, noise 5'    = New-SpoiltSet $KodakCentres 5 -Blur 1
    'Blur 1, noise 10'   = New-SpoiltSet $KodakCentres 10 -Blur 1
    'Blur 1.5, noise 10' = New-SpoiltSet $KodakCentres 10 -Blur 1.5
}
$filters = [ordered]@{
    'As given'           = { $_ }
    'AdaptiveUnsharp'    = { $_ | Invoke-ClassicFilter -Method AdaptiveUnsharp }
    'ConstrainedUnsharp' = { $_ | Invoke-ClassicFilter -Method ConstrainedUnsharp }
    'AdaptiveBilateral'  = { $_ | Invoke-ClassicFilter -Method AdaptiveBilateral }
    'GLAS'               = { $_ | Invoke-GlasSharpen -Amount 1.5 }
    'GLAS, automatic'    = { $_ | Invoke-GlasSharpen }
    'Repair-Image'       = { $_ | Repair-Image }
}
$filters.Keys | ForEach-Object {
    $row, $filter = [ordered]@{ Method = $_ }, $filters[$_]
    foreach ($name in $sets.Keys) {
        $scores = $sets[$name] | ForEach-Object { $_.Given | ForEach-Object $filter | Measure-ImageQuality -Reference $_.Truth }
        $row[$name] = '{0:0.00}, {1:0.000}' -f ($scores | Measure-Object Psnr, Ssim -Average).Average
    }
    [pscustomobject]$row
} | Format-MarkdownTable
