# The default command on ordinary files: what it leaves alone, what it gains, and what that costs in bytes.
$work = Get-RepositoryPath 'artifacts/quality/archive'
$clean = @(Import-Image -LiteralPath (Get-CorpusPath 'clean'))

function Get-Psnr([ImageFilters.RasterImage] $Image, [ImageFilters.RasterImage] $Reference) { ($Image | Measure-ImageQuality -Reference $Reference).Psnr }

# A JPEG as cameras and most programs write it: libjpeg's, with halved chroma.
function Get-JpegSet([int] $Quality) {
    $folder = New-Item -ItemType Directory "$work/$Quality" -Force
    Invoke-Native ('mogrify', '-path', $folder, '-format', 'jpg', '-quality', $Quality, '-sampling-factor', '2x2', '-define', 'jpeg:optimize-coding=false' + $clean.SourcePath)
    $clean | ForEach-Object { Import-Image -LiteralPath "$folder/$($_.BaseName).jpg" }
}

$undamaged = [ordered]@{ 'lossless' = $clean; 'at quality 85' = Get-JpegSet 85; 'at quality 95' = Get-JpegSet 95 }
$undamaged.Keys | ForEach-Object {
    $scores = @($undamaged[$_] | ForEach-Object { $result = $_ | Repair-Image; if ($result.Changed) { Get-Psnr $result $_ } })
    $worst = $scores ? '{0:0.0}' -f ($scores | Measure-Object -Minimum).Minimum : ''
    [pscustomobject]@{ Input = "``clean``, $_"; Changed = "$($scores.Count) of $($clean.Count)"; 'The worst, against its input' = $worst }
} | Format-MarkdownTable

50, 75 | ForEach-Object {
    $index = 0
    $rows = foreach ($given in Get-JpegSet $_) {
        $truth, $result = $clean[$index++], ($given | Repair-Image)
        $file = $result | Export-Image "$work/written.jpg" -Force -PassThru
        $before = Get-Psnr $given $truth
        [pscustomobject]@{
            Lossless = (Get-Psnr $result $truth) - $before
            Written  = (Get-Psnr ($file | Import-Image) $truth) - $before
            Size     = $file.Length / (Get-Item -LiteralPath $given.SourcePath).Length
        }
    }
    $lossless, $written, $size = $rows | Measure-Object Lossless, Written, Size -Average -Minimum
    [pscustomobject]@{
        Input                       = "``clean`` at quality $_"
        'Gain, written losslessly'  = '{0:+0.00;-0.00} ({1:+0.0;-0.0})' -f $lossless.Average, $lossless.Minimum
        'Gain, as a JPEG'           = '{0:+0.00;-0.00} ({1:+0.0;-0.0})' -f $written.Average, $written.Minimum
        'Size, times the source''s' = '{0:0.00}' -f $size.Average
    }
} | Format-MarkdownTable

'cameras', 'old-prints' | ForEach-Object {
    $files = foreach ($given in Import-Image -LiteralPath (Get-CorpusPath $_)) {
        $result = $given | Repair-Image
        [pscustomobject]@{
            Name   = $given.BaseName
            Result = $result
            Noise  = '{0:0.0} to {1:0.0}' -f @(($given, $result | Measure-NoiseSigma).Sigma)
            In     = (Get-Item -LiteralPath $given.SourcePath).Length
            Out    = ($result | Export-Image -Destination "$work/real" -Force -PassThru).Length
        }
    }
    $in, $out = ($files | Measure-Object In, Out -Sum).Sum
    [pscustomobject]@{
        Input                       = "``$_``"
        'Changed, with their noise' = ($files | Where-Object { $_.Result.Changed } | ForEach-Object { "$($_.Name) ($($_.Noise))" }) -join ', '
        'Size, times the sources'''  = '{0:0.00}' -f ($out / $in)
    }
} | Format-MarkdownTable

# The largest move of a colour's mean over blocks of 16x16 pixels. The tests hold every position of the block to it.
$dithers = 'form-dither.jpg', 'screenshot-stipple.jpg', 'faint-stipple.jpg', 'web-safe.png', 'diffused.jpg', 'screentone.jpg'
$dithers | ForEach-Object {
    $given = Import-Image -LiteralPath (Get-RepositoryPath "tests/pictures/reported/$_")
    $across, $down = [Math]::Floor($given.Width / 16), [Math]::Floor($given.Height / 16)
    $before, $default, $forced = $given, ($given | Repair-Image), ($given | Repair-Image -Force) | ForEach-Object {
        , ($_.Crop(0, 0, 16 * $across, 16 * $down) | Set-ImageSize -Width $across -Resampler Box).GetSamples()
    }
    $moves = $default, $forced | ForEach-Object {
        $after = $_
        (0..($before.Count - 1) | ForEach-Object { [Math]::Abs([int]$after[$_] - $before[$_]) } | Measure-Object -Maximum).Maximum
    }
    [pscustomobject]@{ Dither = $_; 'A tone moves by' = $moves[0]; 'With -Force' = $moves[1] }
} | Format-MarkdownTable
