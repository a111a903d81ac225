namespace ImageFilters.Cmdlets;

/// <summary>Gives the facts of pictures from their headers: size, format, date, camera, ISO and place.</summary>
/// <remarks>
/// <para>No pixel is decoded, so it is quick, and a file whose pixels are damaged may still give its facts. A fact that is missing or makes no sense is $null.
/// Width and Height are those of the upright picture. DateTaken is what the camera's clock showed, in no time zone.</para>
/// <para>The result stands for its file in the pipeline, with all its pages and its place in the folder. An image has the same facts as Info.</para>
/// </remarks>
/// <example>List a tree of pictures, oldest first.
/// <code>Get-ImageInfo ./photos -Recurse | Sort-Object DateTaken</code></example>
/// <example>Restore only what was taken at a high ISO.
/// <code>Get-ImageInfo ./photos -Recurse | Where-Object Iso -gt 1600 | Repair-Image | Export-Image -Destination ./restored</code></example>
[Cmdlet(VerbsCommon.Get, "ImageInfo", DefaultParameterSetName = PathSet)]
[OutputType(typeof(ImageInfo))]
public sealed class GetImageInfoCommand : ImagePathCommand
{
    private protected override void ProcessImage(RasterImage image) => WriteObject(image.Info);

    private protected override void Read(IReadOnlyList<SourceOrigin> origins) => Reader.Describe(origins, WriteObject);
}
