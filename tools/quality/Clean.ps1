# Clean pictures against themselves after Repair-Image: the worst RGB PSNR, and how many come back exactly as they were.

# A photograph, much reduced, in the middle of a white square: whole, or cut out as a disc.
function New-ShopPhoto([ImageFilters.RasterImage] $Photograph, [bool] $IsCutOut) {
    $inner, $side = 120, 200
    $goods, $sheet = [byte[]]($Photograph | Set-ImageSize -Width $inner).GetSamples(), [byte[]]::new(3 * $side * $side)
    [Array]::Fill($sheet, [byte]255)
    foreach ($y in 0..($inner - 1)) {
        $half = $IsCutOut ? [int][Math]::Sqrt(($y + 0.5) * ($inner - $y - 0.5)) : $inner / 2
        [Array]::Copy($goods, 3 * ($inner * $y + $inner / 2 - $half), $sheet, 3 * ($side * ($y + ($side - $inner) / 2) + $side / 2 - $half), 6 * $half)
    }
    [ImageFilters.RasterImage]::FromSamples($side, $side, 3, $sheet)
}

$sets = [ordered]@{
    'Kodak, whole'                = $Kodak
    'Kodak centres'               = $KodakCentres
    'Icons of 16, 32, 48 and 64'  = 16, 32, 48, 64 | ForEach-Object { $KodakCentres | Set-ImageSize -Width $_ }
    'Shop photos on white'        = $KodakCentres | ForEach-Object { (New-ShopPhoto $_ $false), (New-ShopPhoto $_ $true) }
    'Screenshots, print on white' = Import-Image -LiteralPath (Get-RepositoryPath 'tests/pictures/screens'), (Get-RepositoryPath 'tests/pictures/reported/print-on-white.png')
}
$sets.Keys | ForEach-Object {
    $row, $set = [ordered]@{ 'Clean input' = $_; Pictures = $sets[$_].Count }, $sets[$_]
    foreach ($effort in 'Fast', 'Balanced', 'Best') {
        $scores = $set | ForEach-Object { ($_ | Repair-Image -Effort $effort | Measure-ImageQuality -Reference $_).Psnr }
        $changed = @($scores -lt [double]::PositiveInfinity)
        $worst = ($changed | Measure-Object -Minimum).Minimum
        $row[$effort] = $changed ? ('{0} changed, worst {1:0.0}' -f $changed.Count, $worst) : 'none changed'
    }
    [pscustomobject]$row
} | Format-MarkdownTable
