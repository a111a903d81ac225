namespace ImageFilters.Cmdlets;

/// <summary>Says how noisy pictures are.</summary>
/// <remarks>
/// <para>Sigma is the strength of the noise, or grain: under 2 is clean, from 3 it shows, and over 8 is strong. Where grain cannot be told from fine
/// texture, the figure errs low. A measurement can be piped on in place of its picture. Measure-ImageDamage gives the same figure, with the blur and the
/// JPEG compression.</para>
/// <para>Sigma is the standard deviation of the noise on the 0..255 scale, whatever the bit depth, as the mean over the colour channels. Threshold is the
/// colour distance that GMS3 and SSLGD derive from it.</para>
/// </remarks>
/// <example>List the noisiest pictures first.
/// <code>Get-ChildItem ./photos/*.jpg | Measure-NoiseSigma | Sort-Object Sigma -Descending</code></example>
/// <example>Filter only the noisy ones.
/// <code>Measure-NoiseSigma ./photos | Where-Object Sigma -gt 4 | Invoke-GMS3Filter | Export-Image -Destination ./out</code></example>
[Cmdlet(VerbsDiagnostic.Measure, "NoiseSigma", DefaultParameterSetName = PathSet)]
[OutputType(typeof(NoiseMeasurement))]
public sealed class MeasureNoiseSigmaCommand : ImagePathCommand
{
    /// <summary>Spectral, the default, is a small trained network that sees a camera's noise and is seldom fooled by texture.
    /// Immerkaer is the papers' estimate, which misses most of a camera's noise and takes texture for noise.</summary>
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
