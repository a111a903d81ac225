# SSLGD's threshold line, fitted as its paper does on the centres of Kodak 1 to 12, and then tried on 13 to 24.
Import-Experiments

# The threshold whose map of link counts has the most in common with another map.
function Find-Threshold([ImageFilters.RasterImage] $Image, [ImageFilters.RasterImage] $Map) {
    $wanted = $Map.GetSamples()
    1..49 | ForEach-Object { 4 * $_ } | Sort-Object -Descending -Top 1 {
        [ImageFilters.Fitting.Statistics]::NormalisedMutualInformation(($Image | ConvertTo-EdgeMap -Threshold $_).GetSamples(), $wanted)
    }
}

$seed = 0
$points = foreach ($clean in $KodakCentres[0..11]) {
    $truth = $clean | ConvertTo-EdgeMap -Threshold (Find-Threshold $clean ($clean | ConvertTo-EdgeMap -Method Fuzzy))
    foreach ($sigma in 10, 20, 30) {
        $noisy = $clean | Add-ImageNoise -Sigma $sigma -Seed (++$seed)
        [pscustomobject]@{ Sigma = ($noisy | Measure-NoiseSigma -Method Immerkaer).Sigma; Threshold = Find-Threshold $noisy $truth }
    }
}
$fit = [MathNet.Numerics.Fit]::Line([double[]]$points.Sigma, [double[]]$points.Threshold)
$lines = @(
    @{ Name = 'Published'; Slope = 4.59; Intercept = 11.16; R = 0.9187 }
    @{ Name = 'Fitted'; Slope = $fit.Item2; Intercept = $fit.Item1; R = [MathNet.Numerics.Statistics.Correlation]::Pearson([double[]]$points.Sigma, [double[]]$points.Threshold) }
)
$lines | ForEach-Object {
    $line = $_
    $row = [ordered]@{ Line = $line.Name; U = '{0:0.00} sigma + {1:0.00}' -f $line.Slope, $line.Intercept; r = '{0:0.00}' -f $line.R }
    foreach ($sigma in 10, 20, 30) {
        $row["PSNR at $sigma"] = '{0:0.00}' -f (Measure-Set (New-SpoiltSet $Kodak[12..23] $sigma) {
                $_ | Invoke-SSLGDFilter -Threshold ($line.Slope * ($_ | Measure-NoiseSigma -Method Immerkaer).Sigma + $line.Intercept)
            })
    }
    [pscustomobject]$row
} | Format-MarkdownTable
