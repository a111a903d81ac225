# The GMS3 paper's comparison. As there, one setting minimises the sum of squared BRISQUE scores over pictures at all three levels of noise.
# Here that is on the centres of Kodak 1 to 12, and the scores are of 13 to 24.
$model = Get-CorpusPath 'brisque'
$sigmas = 2.5, 5, 10
$fitting = $sigmas | ForEach-Object { (New-SpoiltSet $KodakCentres[0..11] $_).Given }

function Measure-Cost([scriptblock] $Filter) {
    $scores = ($fitting | ForEach-Object $Filter | Measure-ImageQuality -BrisqueModel $model).Brisque
    ($scores | ForEach-Object { $_ * $_ } | Measure-Object -Sum).Sum
}

# The best of a 5x5 grid, and then of the four neighbours while that helps, at ever finer steps. Places are 64ths of each range.
function Find-Setting([bool] $Normalized, [double] $MostLambda) {
    $costs = @{}
    function Get-Setting([int[]] $Place) { @{ Alpha = 0.5 + 9.5 * $Place[0] / 64; Lambda = $MostLambda * $Place[1] / 64 } }
    function Get-Cost([int[]] $Place) {
        $setting = Get-Setting $Place
        $costs["$Place"] ??= Measure-Cost { $_ | Invoke-GMS3Filter -Preset Brisque -Normalized:$Normalized @setting }
        $costs["$Place"]
    }
    function Select-Best([object[]] $Places) { ($Places | Sort-Object { Get-Cost $_ } -Top 1) }

    $best = Select-Best @(foreach ($i in 0..4) { foreach ($j in 0..4) { , ((16 * $i), (16 * $j)) } })
    foreach ($step in 8, 4, 2, 1) {
        do {
            $x, $y = $last = $best
            $near = @(($x, $y), (($x - $step), $y), (($x + $step), $y), ($x, ($y - $step)), ($x, ($y + $step)))
            $best = Select-Best @($near | Where-Object { $_[0] -in 0..64 -and $_[1] -in 0..64 })
        } while ("$best" -ne "$last")
    }
    Get-Setting $best
}

$gms3, $ngms3 = (Find-Setting $false 1), (Find-Setting $true 30)
$rooting = 1.05, 1.1, 1.15, 1.2, 1.3 | Sort-Object { $alpha = $_; Measure-Cost { $_ | Invoke-BM3DFilter -Alpha $alpha } } -Top 1
$filters = [ordered]@{
    'As given' = { $_ }
    'GMS3, published: 7, 0.275' = { $_ | Invoke-GMS3Filter -Preset Brisque }
    ('GMS3, fitted: {0:0.##}, {1:0.###}' -f $gms3.Alpha, $gms3.Lambda) = { $_ | Invoke-GMS3Filter -Preset Brisque @gms3 }
    'NGMS3, published: 5.5, 3.5' = { $_ | Invoke-GMS3Filter -Preset Brisque -Normalized }
    ('NGMS3, fitted: {0:0.##}, {1:0.##}' -f $ngms3.Alpha, $ngms3.Lambda) = { $_ | Invoke-GMS3Filter -Preset Brisque -Normalized @ngms3 }
    "BM3D, fitted: $rooting" = { $_ | Invoke-BM3DFilter -Alpha $rooting }
    'Diffusion' = { $_ | Invoke-ClassicFilter -Method Diffusion }
    'DifferenceOfSmoothers' = { $_ | Invoke-ClassicFilter -Method DifferenceOfSmoothers }
}
$sets = $sigmas | ForEach-Object { , (New-SpoiltSet $KodakCentres[12..23] $_) }
$filters.Keys | ForEach-Object {
    $row, $filter = [ordered]@{ Method = $_ }, $filters[$_]
    foreach ($level in 0..2) {
        $scores = $sets[$level] | ForEach-Object { $_.Given | ForEach-Object $filter | Measure-ImageQuality -Reference $_.Truth -BrisqueModel $model }
        $row["Sigma $($sigmas[$level])"] = '{0:0.0}, {1:0.00}' -f ($scores | Measure-Object Brisque, Psnr -Average).Average
    }
    [pscustomobject]$row
} | Format-MarkdownTable

$picture = Get-RepositoryPath 'artifacts/quality/canny.png'
Get-CannyRow $KodakCentres[22] | Export-Image $picture -Force
"Canny's edges of the parrots, as given and after GMS3 and NGMS3: $picture", ''
