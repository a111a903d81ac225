# The SSLGD paper's comparison on Kodak 13 to 24, by mean PSNR and SSIM.
# The oracle gives each pixel the blend of the mean and FNRM that is nearest to the truth.
Add-Type @'
public static class Oracle {
    public static byte[] Blend(ushort[] truth, ushort[] mean, ushort[] fuzzy) {
        var blend = new byte[truth.Length];
        for (int pixel = 0; pixel < truth.Length; pixel += 3) {
            double product = 0, square = 1e-9;
            for (int i = pixel; i < pixel + 3; i++) {
                product += (fuzzy[i] - mean[i]) * (truth[i] - mean[i]);
                square += (fuzzy[i] - mean[i]) * (fuzzy[i] - mean[i]);
            }
            for (int i = pixel; i < pixel + 3; i++) blend[i] = (byte)(mean[i] + System.Math.Clamp(product / square, 0, 1) * (fuzzy[i] - mean[i]) + 0.5);
        }
        return blend;
    }
}
'@

10, 20, 30 | ForEach-Object {
    $scores = New-SpoiltSet $Kodak[12..23] $_ | ForEach-Object {
        $mean, $fuzzy = ($_.Given | Invoke-ClassicFilter -Method Mean), ($_.Given | Invoke-ClassicFilter -Method Fnrm)
        $oracle = [ImageFilters.RasterImage]::FromSamples($mean.Width, $mean.Height, 3, [Oracle]::Blend($_.Truth.GetSamples(), $mean.GetSamples(), $fuzzy.GetSamples()))
        , ($_.Given, $mean, $fuzzy, ($_.Given | Invoke-SSLGDFilter), $oracle | Measure-ImageQuality -Reference $_.Truth)
    }
    $row, $column = [ordered]@{ Sigma = $_ }, 0
    foreach ($name in 'As given', 'Mean', 'FNRM', 'SSLGD', 'Oracle') {
        $row[$name] = '{0:0.00}, {1:0.000}' -f ($scores | ForEach-Object { $_[$column] } | Measure-Object Psnr, Ssim -Average).Average
        $column++
    }
    [pscustomobject]$row
} | Format-MarkdownTable
