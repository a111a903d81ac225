namespace ImageFilters.Cmdlets;

/// <summary>Says what is wrong with each picture: its noise, its JPEG compression and its blur.</summary>
/// <remarks>
/// <para>Use it to find the noisy or the blurred pictures in a large folder. It changes nothing. NeedsRepair says whether Repair-Image
/// would change the picture, and Findings says what was found in plain words. A sharp picture takes little longer than reading its file,
/// and a blurred one a few seconds.</para>
/// <para>Sigma is the strength of the noise, or grain: under 2 is hardly any, from 2 it is a little, from 3 moderate, from 8 strong, and
/// from 16 very strong. JpegQuality is empty unless the picture is or was a JPEG; under 80 its damage shows.</para>
/// <para>Blur is in pixels: under 0.75 is sharp, up to 1.7 is mild, and more is a missed focus, or camera shake if IsShaken is true. It is
/// that of the sharpest parts, so a soft background does not count. A blurred picture has NeedsRepair false if its blur cannot be undone
/// safely.</para>
/// <para>Content is Photograph, Drawing (a screenshot or diagram), Page (scanned print) or Dithered (tones made of dots). ToneFault is Dark
/// or Faded for a picture that Optimize-ImageTone would correct, and empty for any other.</para>
/// <para>You can pipe a measurement to another command in place of its picture.</para>
/// </remarks>
/// <example>List the most blurred pictures first.
/// <code>Measure-ImageDamage ./photos -Recurse | Sort-Object Blur -Descending</code></example>
/// <example>Repair only those that need it, and copy no others.
/// <code>Measure-ImageDamage ./photos | Where-Object NeedsRepair | Repair-Image | Export-Image -Destination ./restored</code></example>
/// <example>Correct only the dark and the faded pictures.
/// <code>Measure-ImageDamage ./album | Where-Object ToneFault | Optimize-ImageTone | Export-Image -Destination ./toned</code></example>
[Cmdlet(VerbsDiagnostic.Measure, "ImageDamage", DefaultParameterSetName = PathSet)]
[OutputType(typeof(DamageMeasurement))]
public sealed class MeasureImageDamageCommand : ImagePathCommand
{
    private protected override void ProcessImage(RasterImage image)
    {
        if (Attempt(image, Measure) is { } measurement)
        {
            WriteObject(measurement);
        }

        DamageMeasurement Measure() => new(image, ImageDamage.Measure(image, Parallel), ToneJudgement.FaultOf(image));
    }
}
