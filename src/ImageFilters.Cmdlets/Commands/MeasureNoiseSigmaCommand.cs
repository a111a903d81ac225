namespace ImageFilters.Cmdlets;

/// <summary>Estimates how noisy pictures are.</summary>
/// <remarks>
/// <para>Sigma is the standard deviation of the noise on the 0..255 scale, whatever the bit depth, as the mean over the colour channels.
/// Threshold is the colour distance that the local-graph filters derive from it.</para>
/// <para>A measurement can be piped on in place of its picture.</para>
/// </remarks>
/// <example>List the noisiest pictures first.
/// <code>Get-ChildItem ./photos/*.jpg | Measure-NoiseSigma | Sort-Object Sigma -Descending</code></example>
/// <example>Filter only the noisy ones.
/// <code>Measure-NoiseSigma ./photos | Where-Object Sigma -gt 4 | Invoke-GMS3Filter | Export-Image -Destination ./out</code></example>
[Cmdlet(VerbsDiagnostic.Measure, "NoiseSigma", DefaultParameterSetName = PathSet)]
[OutputType(typeof(NoiseMeasurement))]
public sealed class MeasureNoiseSigmaCommand : ImagePathCommand
{
    /// <summary>Spectral, the default, sees a camera's noise and is seldom fooled by texture. Immerkaer is the papers' estimate, which assumes white noise.</summary>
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
