# Repair-Image at each effort: the mean RGB PSNR, and in brackets the gain of the picture that gains least.
$efforts = 'Fast', 'Balanced', 'Best'

function Get-Scores([object[]] $Set, [scriptblock] $Filter) {
    $Set | ForEach-Object { ($_.Given | ForEach-Object $Filter | Measure-ImageQuality -Reference $_.Truth).Psnr }
}

function Format-Row([string] $Name, [object[]] $Set, [scriptblock] $Filter) {
    $given = Get-Scores $Set { $_ }
    $row = [ordered]@{ Input = $Name; 'As given' = '{0:0.00}' -f ($given | Measure-Object -Average).Average }
    foreach ($effort in $efforts) {
        $scores = Get-Scores $Set $Filter
        $least = (0..($Set.Count - 1) | ForEach-Object { $scores[$_] - $given[$_] } | Measure-Object -Minimum).Minimum
        $row[$effort] = '{0:0.00} ({1:+0.0;-0.0})' -f ($scores | Measure-Object -Average).Average, $least
    }
    [pscustomobject]$row
}

$default, $unsharpened = { $_ | Repair-Image -Effort $effort }, { $_ | Repair-Image -Effort $effort -Sharpen 0 }
$forced = { $_ | Repair-Image -Effort $effort -Force }
$kinds = 'jpeg-20', 'jpeg-50', 'jpeg-75', 'jpeg-92', 'jpeg-in-png', 'noise-10-jpeg', 'noise-25-jpeg', 'sensor-jpeg', 'grain', 'blur-jpeg'
@(
    $kinds | ForEach-Object { $_ -eq 'jpeg-92' ? (Format-Row "$_, ``-Force``" (Get-DamagedSet $_) $forced) : (Format-Row $_ (Get-DamagedSet $_) $default) }
    Format-Row 'Kodak, blur 1 and noise 10' (New-SpoiltSet $KodakCentres 10 -Blur 1) $default
    10, 25 | ForEach-Object { Format-Row "Kodak, noise $_" (New-SpoiltSet $KodakCentres $_) $default }
    'camera-noise', 'phone-noise' | ForEach-Object { Format-Row "$_, ``-Sharpen 0``" (Get-RealSet $_) $unsharpened }
    'camera-noise', 'phone-noise' | ForEach-Object { Format-Row $_ (Get-RealSet $_) $default }
) | Format-MarkdownTable

# The JPEGs again, through the default write.
$written = Get-RepositoryPath 'artifacts/quality/written.jpg'
$efforts = , 'Balanced'
$kinds -match 'jpeg(-\d+)?$' -ne 'jpeg-92' | ForEach-Object {
    $set, $sizes = (Get-DamagedSet $_), [Collections.Generic.List[double]]::new()
    $row = Format-Row "$_, file to file" $set {
        $file = $_ | Repair-Image | Export-Image $written -Force -PassThru
        $sizes.Add($file.Length / (Get-Item -LiteralPath $_.SourcePath).Length)
        $file | Import-Image
    }
    $row | Add-Member 'Size, times the source''s' ('{0:0.0}' -f ($sizes | Measure-Object -Average).Average) -PassThru
} | Format-MarkdownTable
