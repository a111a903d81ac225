namespace ImageFilters.Cmdlets;

/// <summary>Gives the facts of pictures from their headers: size, format, date, camera, lens, ISO and place.</summary>
/// <remarks>
/// <para>No pixel is decoded, so it is quick, and a file whose pixels are damaged may still give its facts. A fact that is missing or makes no sense is $null.
/// Width and Height are those of the upright picture.</para>
/// <para>DateTaken is what the camera's clock showed, in no time zone. In every format it is the first of these tags that holds a real day:
/// EXIF DateTimeOriginal, XMP exif:DateTimeOriginal, XMP photoshop:DateCreated, IPTC DateCreated with TimeCreated, EXIF DateTimeDigitized,
/// XMP exif:DateTimeDigitized, XMP xmp:CreateDate, IPTC DigitalCreationDate with its time, and a PNG's Creation Time.
/// The date of the last edit and the dates of the file never count.</para>
/// <para>TimeZoneOffset is a TimeSpan that says how far that clock was ahead of UTC. It comes from the tag that gave the date
/// (for EXIF, from OffsetTimeOriginal), or from another tag with the same time. Many cameras record none.</para>
/// <para>Lens is the name in EXIF LensModel, in XMP or in a Canon's maker note. Where there is no name, it is the focal lengths and apertures,
/// such as "18-55mm f/3.5-5.6".</para>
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
