# The noise estimates against the true deviation.
$sets = [ordered]@{}
5, 10, 15, 25 | ForEach-Object { $sets["Kodak, noise $_"] = New-SpoiltSet $KodakCentres $_ }
$sets['Camera noise'] = Get-RealSet 'camera-noise'
$sets['Phone noise'] = Get-RealSet 'phone-noise'
$sets['Grain'] = Get-DamagedSet 'grain'
$sets.Keys | ForEach-Object {
    $truths = $sets[$_] | ForEach-Object { 255 / [Math]::Pow(10, ($_.Given | Measure-ImageQuality -Reference $_.Truth).Psnr / 20) }
    $row = [ordered]@{ Input = $_; 'True sigma' = '{0:0.0}' -f ($truths | Measure-Object -Average).Average }
    foreach ($method in 'Immerkaer', 'Spectral') {
        $sigmas = ($sets[$_].Given | Measure-NoiseSigma -Method $method).Sigma
        $row[$method] = '{0:0.0}' -f ($sigmas | Measure-Object -Average).Average
        $row["$method, mean error"] = '{0:0%}' -f (0..($truths.Count - 1) | ForEach-Object { [Math]::Abs($sigmas[$_] / $truths[$_] - 1) } | Measure-Object -Average).Average
    }
    [pscustomobject]$row
} | Format-MarkdownTable
