namespace ImageFilters.Cmdlets;

/// <summary>Says how noisy pictures are.</summary>
/// <remarks>
/// <para>Sigma is the strength of the noise, or grain: under 2 is hardly any, from 2 it is a little, from 3 moderate, from 8 strong, and
/// from 16 very strong. It is the typical error of a pixel (the standard deviation), where black is 0 and white is 255. Where grain cannot
/// be told from fine texture, the figure is too low rather than too high. ChannelSigma gives it for red, green and blue.</para>
/// <para>You can pipe a measurement to another command in place of its picture. Measure-ImageDamage gives the same figure, and also the
/// blur and the JPEG compression.</para>
/// <para>Threshold is the value of -Threshold that Invoke-GMS3Filter and Invoke-SSLGDFilter choose for such a Sigma.</para>
/// </remarks>
/// <example>List the noisiest pictures first.
/// <code>Get-ChildItem ./photos/*.jpg | Measure-NoiseSigma | Sort-Object Sigma -Descending</code></example>
/// <example>Clean only the noisy ones.
/// <code>Measure-NoiseSigma ./photos | Where-Object Sigma -gt 4 | Repair-Image | Export-Image -Destination ./out</code></example>
[Cmdlet(VerbsDiagnostic.Measure, "NoiseSigma", DefaultParameterSetName = PathSet)]
[OutputType(typeof(NoiseMeasurement))]
public sealed class MeasureNoiseSigmaCommand : ImagePathCommand
{
    /// <summary>Spectral, the default, is a small trained network that sees a camera's noise and is seldom fooled by texture. Immerkaer
    /// is a simple formula that many papers use. It misses most of a camera's noise, and takes texture for noise.</summary>
    [Parameter]
    public NoiseMethod Method { get; set; }

    private protected override void ProcessImage(RasterImage image)
    {
        if (Attempt(image, () => NoiseEstimate.Measure(image, Method, Parallel)) is { } estimate)
        {
            WriteObject(new NoiseMeasurement(image, estimate, Method));
        }
    }
}
