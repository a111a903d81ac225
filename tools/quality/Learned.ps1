# Enlargement by the usual protocol: a bicubic reduction, BT.601 luma on 16..235, and a border as wide as the factor left out.
Add-Type @'
public static class StudioLuma {
    public static ushort[] Of(ushort[] samples, int channels) {
        var luma = new ushort[samples.Length / channels];
        for (int i = 0, at = 0; i < luma.Length; i++, at += channels)
            luma[i] = (ushort)(257 * (16 + (65.481 * samples[at] + 128.553 * samples[at + channels / 2] + 24.966 * samples[at + channels - 1]) / 255) + 0.5);
        return luma;
    }
}
'@

function ConvertTo-Luma([ImageFilters.RasterImage] $Image, [int] $Border) {
    $inner = $Image.Crop($Border, $Border, $Image.Width - 2 * $Border, $Image.Height - 2 * $Border)
    [ImageFilters.RasterImage]::FromSamples16($inner.Width, $inner.Height, 1, [StudioLuma]::Of($inner.GetSamples(), $inner.Channels))
}

$sets = [ordered]@{ 'Set5' = Import-Image -LiteralPath (Get-CorpusPath 'set5'); 'Set14' = Import-Image -LiteralPath (Get-CorpusPath 'set14'); 'Kodak' = $Kodak }
$sets.Keys | ForEach-Object {
    $row = [ordered]@{ Set = $_ }
    foreach ($factor in 2, 3, 4) {
        $set = New-ReducedSet $sets[$_] $factor | ForEach-Object { [pscustomobject]@{ Truth = ConvertTo-Luma $_.Truth $factor; Given = $_.Given } }
        foreach ($method in 'Lanczos', 'Learned') {
            $row["x$factor $method"] = '{0:0.00}' -f (Measure-Set $set { ConvertTo-Luma ($_ | Resize-BestNeighbor -Factor $factor -Interpolation $method -Beta 0) $factor })
        }
    }
    [pscustomobject]$row
} | Format-MarkdownTable
