# Repair-Image at each effort, by mean RGB PSNR, and the noise estimates.
$rows = @(
    @{ Name = 'Kodak, noise 10'; Set = New-SpoiltSet $KodakCentres 10; Sharpen = 0 }
    @{ Name = 'Kodak, noise 25'; Set = New-SpoiltSet $KodakCentres 25; Sharpen = 0 }
    @{ Name = 'Camera noise'; Set = Get-CameraSet; Sharpen = 0 }
    @{ Name = 'Kodak, blur 1 and noise 10'; Set = New-SpoiltSet $KodakCentres 10 -Blur 1; Sharpen = 1 }
    @{ Name = 'Kodak, noise 10'; Set = New-SpoiltSet $KodakCentres 10; Sharpen = 1 }
    @{ Name = 'Camera noise'; Set = Get-CameraSet; Sharpen = 1 }
)
$rows | ForEach-Object {
    $sharpen = $_.Sharpen
    $row = [ordered]@{ Input = $_.Name; Parameter = $sharpen ? 'none' : '`-Sharpen 0`'; 'As given' = '{0:0.00}' -f (Measure-Set $_.Set) }
    foreach ($effort in 'Fast', 'Balanced', 'Best') { $row[$effort] = '{0:0.00}' -f (Measure-Set $_.Set { $_ | Repair-Image -Effort $effort -Sharpen $sharpen }) }
    [pscustomobject]$row
} | Format-MarkdownTable

# A picture that comes back unchanged would make the mean infinite, so it counts as 60 dB.
([ordered]@{ 'Kodak centres' = $KodakCentres; 'Kodak, whole' = $Kodak }).GetEnumerator() | ForEach-Object {
    $scores = $_.Value | ForEach-Object { [Math]::Min(60.0, ($_ | Repair-Image | Measure-ImageQuality -Reference $_).Psnr) }
    $summary = $scores | Measure-Object -Average -Minimum
    [pscustomobject]@{ 'Clean input' = $_.Key; Mean = '{0:0.0}' -f $summary.Average; Worst = '{0:0.0}' -f $summary.Minimum; 'At 40 dB or more' = "$(@($scores -ge 40).Count) of 24" }
} | Format-MarkdownTable

$sets = [ordered]@{}
5, 10, 15, 25 | ForEach-Object { $sets["Kodak, noise $_"] = New-SpoiltSet $KodakCentres $_ }
$sets['Camera noise'] = Get-CameraSet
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
