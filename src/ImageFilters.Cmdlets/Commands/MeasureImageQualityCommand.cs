namespace ImageFilters.Cmdlets;

/// <summary>Scores pictures: against a reference by PSNR and SSIM, and on their own by sharpness.</summary>
/// <remarks>
/// <para>Psnr is in dB, and infinite for equal pictures. Ssim is 1 for equal pictures, and empty for one under 11x11 pixels. Both are empty without -Reference.</para>
/// <para>Sharpness is Zhu and Milanfar's Q, which falls with both blur and noise. It ranks versions of one picture, not different pictures.</para>
/// </remarks>
/// <example>Compare a filtered picture with its original.
/// <code>Invoke-GMS3Filter ./photos/coffee.png | Measure-ImageQuality -Reference ./photos/coffee.png</code></example>
/// <example>Compare each picture with the one of the same name in a folder.
/// <code>Add-ImageNoise ./photos -Sigma 5 | Measure-ImageQuality -Reference ./photos | Measure-Object Psnr -Average</code></example>
[Cmdlet(VerbsDiagnostic.Measure, "ImageQuality", DefaultParameterSetName = PathSet)]
[OutputType(typeof(QualityMeasurement))]
public sealed class MeasureImageQualityCommand : ImagePathCommand
{
    private Func<RasterImage, RasterImage>? findReference;

    /// <summary>The true picture: an image, a file, or a folder whose pictures are matched by name, whatever their extension.</summary>
    [Parameter]
    [ValidateNotNull]
    public PSObject? Reference { get; set; }

    protected override void BeginProcessing()
    {
        if (Reference?.BaseObject is RasterImage image)
        {
            findReference = _ => image;
        }
        else if (Reference is not null)
        {
            string path = ResolveParameter(Reference.BaseObject is FileSystemInfo entry ? entry.FullName : Reference.ToString(), nameof(Reference));
            if (!System.IO.Path.Exists(path))
            {
                RefuseParameter($"-Reference '{path}' does not exist.", Reference);
            }

            findReference = new ReferenceFinder(path, Cancellation).For;
        }
    }

    private protected override void ProcessImage(RasterImage image)
    {
        if (Attempt(image, () => Measure(image, findReference?.Invoke(image))) is { } measurement)
        {
            WriteObject(measurement);
        }
    }

    private QualityMeasurement Measure(RasterImage image, RasterImage? reference) => new(image)
    {
        Psnr = reference is null ? null : ImageQuality.Psnr(image, reference, Parallel),
        Ssim = reference is null ? null : ImageQuality.Ssim(image, reference, Parallel),
        Sharpness = ImageQuality.Sharpness(image, Parallel),
    };
}
