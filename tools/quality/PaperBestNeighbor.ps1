# The Best Neighbor paper's comparison on the centres of Kodak 13 to 24: each interpolator alone, and the gain in dB
# from each sharpener at its best parameter for each picture. Such a search includes the value that changes nothing, and so cannot lose:
# Wilcoxon's test is also given for the default Beta of 0.2, which can. The Laplacian's parameter is read as a strength, and as a shape.
Import-Experiments

function Format-Gain([double[]] $Gains) {
    '{0:+0.00;-0.00;+0.00} ({1:0.000})' -f ($Gains | Measure-Object -Average).Average, [ImageFilters.Fitting.Statistics]::WilcoxonP($Gains)
}

foreach ($factor in 2, 4) {
    $centred = New-ReducedSet $KodakCentres[12..23] $factor

    # The Corner grid needs samples that lie on the truth's own pixels: a blur like a box reduction's, and then every so many.
    $cornered = $centred | ForEach-Object {
        $blurred = $_.Truth | Add-ImageNoise -Blur ($factor / [Math]::Sqrt(12))
        $side, $samples = ($blurred.Width / $factor), [byte[]]$blurred.GetSamples()
        $kept = [byte[]]::new(3 * $side * $side)
        for ($i = 0; $i -lt $side * $side; $i++) { [Array]::Copy($samples, 3 * $factor * (($i - $i % $side) * $factor + $i % $side), $kept, 3 * $i, 3) }
        [pscustomobject]@{ Truth = $_.Truth; Given = [ImageFilters.RasterImage]::FromSamples($side, $side, 3, $kept) }
    }

    'Bilinear', 'Bicubic', 'Lanczos', 'Pchip', 'Nedi', 'INedi', 'Icbi' | ForEach-Object {
        $enlarge = @{ Factor = $factor; Interpolation = $_ }
        $isCornered = $_ -in 'Pchip', 'Nedi', 'INedi', 'Icbi'
        $enlarge.Grid = $isCornered ? 'Corner' : 'Center'
        $scores = ($isCornered ? $cornered : $centred) | ForEach-Object {
            $pair, $plain = $_, ($_.Given | Resize-BestNeighbor @enlarge -Beta 0)
            function Get-Best { ($input | Measure-ImageQuality -Reference $pair.Truth | Measure-Object Psnr -Maximum).Maximum }
            $alone = $plain | Get-Best
            $byBeta = 0, 0.05, 0.1, 0.2, 0.3, 0.45, 0.7 | ForEach-Object { $pair.Given | Resize-BestNeighbor @enlarge -Beta $_ | Get-Best }
            $byLevel = 1..10 | ForEach-Object { $plain | Invoke-ClassicFilter -Method Lum -Radius ($factor / 2) -Level ($_ / 10) }
            $byAmount = 0, 0.05, 0.1, 0.2, 0.3, 0.5, 0.75, 1, 1.5, 2 | ForEach-Object { $plain | Invoke-ClassicFilter -Method Laplacian -Amount $_ }
            $byShape = 0, 0.25, 0.5, 0.75, 1 | ForEach-Object { [ImageFilters.Fitting.ShapedLaplacian]::Sharpen($plain, $_) }
            [pscustomobject]@{
                Alone    = $alone
                Bnf      = ($byBeta | Measure-Object -Maximum).Maximum - $alone
                Default  = $byBeta[3] - $alone
                Lum      = ($byLevel | Get-Best) - $alone
                Strength = ($byAmount | Get-Best) - $alone
                Shape    = ($byShape | Get-Best) - $alone
            }
        }
        $alone, $lum, $strength, $shape = ($scores | Measure-Object Alone, Lum, Strength, Shape -Average).Average
        [pscustomobject]@{
            "x$factor" = $_; Grid = $enlarge.Grid; Alone = '{0:0.00}' -f $alone
            'BNF (p)' = Format-Gain $scores.Bnf; 'Beta 0.2 (p)' = Format-Gain $scores.Default; LUM = '{0:+0.00}' -f $lum
            'Laplacian, strength' = '{0:+0.00}' -f $strength; 'Laplacian, shape' = '{0:+0.00;-0.00}' -f $shape
        }
    } | Format-MarkdownTable
}
