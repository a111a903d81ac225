using System.Text;
using System.Text.RegularExpressions;

namespace ImageFilters.Codecs;

/// <summary>
/// Removes where a picture was taken: coordinates, and the fields for a city, a country and the like. What cannot be read, such as a
/// maker note, may hold either, and goes too. Captions and keywords stay unless they give coordinates, and the copyright always stays.
/// </summary>
internal static partial class Location
{
    /// <summary>IPTC's content location (code and name), city, sublocation, state and country (code and name).</summary>
    private static readonly int[] IptcFields = [26, 27, 90, 92, 95, 100, 101];

    /// <summary>A map's position, and the tags that hold a maker's data or a second copy of other metadata.</summary>
    private static readonly TiffField[] ExifFields =
    [
        .. GeoTiffGeometry.Fields, TiffField.GdalMetadata, TiffField.MakerNote, TiffField.DngPrivateData,
        TiffField.Xmp, TiffField.Iptc, TiffField.PhotoshopResources,
    ];

    public static ImageMetadata RemoveFrom(ImageMetadata metadata)
    {
        ExifBlock? exif = ExifBlock.Parse(metadata.Exif);
        XmpDocument? xmp = XmpDocument.Parse(metadata.Xmp);
        RemoveFrom(exif);
        RemoveFrom(xmp);
        return metadata with { Exif = exif?.ToBytes(), Xmp = xmp?.ToBytes(), Iptc = RemoveFromIptc(metadata.Iptc) };
    }

    /// <summary>True if there was anything to remove.</summary>
    public static bool RemoveFrom(ExifBlock? exif)
    {
        exif?.MakerNote = null;
        return exif is not null && RemoveFrom(exif.Main);
    }

    /// <summary>True if there was anything to remove. A picture within XMP has metadata of its own.</summary>
    public static bool RemoveFrom(XmpDocument? xmp) =>
        xmp is not null && (HiddenPictures.RemoveFrom(xmp) | xmp.RemoveAtAnyDepth(IsLocation));

    /// <summary>True for the name of an XMP property or a PNG's text, such as GPSLatitude, exif:GPSInfo, LocationCreated or City.</summary>
    public static bool IsNameOfOne(string name) => LocationName().IsMatch(name);

    /// <summary>Drones and trail cameras write their position into comments. Dropping the zeros makes UTF-16 readable enough.</summary>
    public static bool GivesCoordinates(ReadOnlySpan<byte> text) =>
        Coordinates().IsMatch(Encoding.Latin1.GetString(text).Replace("\0", ""));

    private static bool RemoveFrom(TagTree tags)
    {
        TiffField[] texts = [.. tags.Tags.Where(tag => IsTextWithCoordinates(tag.Key, tag.Value)).Select(tag => tag.Key)];
        bool removed = tags.Children.Remove(TiffField.GpsDirectory) | tags.Remove([.. ExifFields, .. texts]);
        return tags.Children.Values.Aggregate(removed, (any, child) => RemoveFrom(child) | any);
    }

    private static bool IsTextWithCoordinates(TiffField field, Tag tag) =>
        field != TiffField.Copyright && Tag.SizeOf(tag.Type) == 1 && GivesCoordinates(tag.Bytes.Span);

    private static byte[]? RemoveFromIptc(byte[]? records) => IptcRecords.Without(records, (field, value) =>
        IptcFields.Contains(field) || field == IptcRecords.Preview || (field != IptcRecords.Copyright && GivesCoordinates(value.Span)));

    private static bool IsLocation(XmpProperty property) => property.Name.LocalName switch
    {
        "rights" or "UsageTerms" => false,
        "description" or "title" or "UserComment" or "ImageDescription" or "notes" or "caption" =>
            GivesCoordinates(Encoding.UTF8.GetBytes(property.Text)),
        var name => IsNameOfOne(name) || property.Name.NamespaceName.StartsWith("http://rs.tdwg.org/dwc/", StringComparison.Ordinal),
    };

    /// <summary>SubjectLocation counts pixels. "Longtitude" is how DJI spells it.</summary>
    [GeneratedRegex(
        "gps|latitude|longt?itude|altitude|(?<!subject)location|locality|landmark|maker_?note|geotag"
        + "|(^|[: ])(lat|lon|long|city|state|province(state)?|country(code|name)?|worldregion|coverage|address)$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex LocationName();

    /// <summary>
    /// A number after "Lat" or the like, two decimals of four places or more, or degrees and minutes.
    /// EXIF's comment starts with the name of its encoding.
    /// </summary>
    [GeneratedRegex(
        @"(\b|ASCII|UNICODE)(gps|lat|latitude|lon|lng|longitude)\W{0,4}[NSEW]?\s?\d{1,3}[.,]\d"
        + @"|\d\.\d{4,16}[\u00C2\u00B0NS ]{0,4}[,;/ +-][ EW+-]{0,3}\d{1,3}\.\d{4}"
        + @"|\d ?(\u00C2?\u00B0|deg) ?\d{1,2}(\.\d{1,9})?'",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Coordinates();
}
