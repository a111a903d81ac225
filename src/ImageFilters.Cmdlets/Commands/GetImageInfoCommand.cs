namespace ImageFilters.Cmdlets;

/// <summary>Gives each picture's size, format, date, camera, lens, ISO and location.</summary>
/// <remarks>
/// <para>It reads only the start of each file, so it is quick, and may still work on a damaged picture. A value that is missing or makes no
/// sense is $null. Width and Height are those of the upright picture. Iso is the camera's sensitivity: the higher it is, the more noise you
/// can expect.</para>
/// <para>You can pipe the result to another command in place of its file. An image has the same values in its Info property.</para>
/// <para>DateTaken is what the camera's clock showed, in no time zone. TimeZoneOffset says how far that clock was ahead of UTC, if the
/// camera recorded that. The date of the last edit and the dates of the file never count.</para>
/// <para>DateTaken is the first of these tags that holds a real day: EXIF DateTimeOriginal, XMP exif:DateTimeOriginal, XMP
/// photoshop:DateCreated, IPTC DateCreated with TimeCreated, EXIF DateTimeDigitized, XMP exif:DateTimeDigitized, XMP xmp:CreateDate, IPTC
/// DigitalCreationDate with its time, and a PNG's Creation Time. The offset comes from the same tag (for EXIF, from OffsetTimeOriginal), or
/// from another with the same time.</para>
/// <para>Lens is the name in EXIF LensModel, in XMP or in a Canon's maker note. Where there is no name, it is the focal lengths and
/// apertures, such as "18-55mm f/3.5-5.6".</para>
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
