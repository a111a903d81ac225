using System.Globalization;
using System.Text.RegularExpressions;
using System.Xml.Linq;

namespace ImageFilters.Codecs;

/// <summary>What a file's metadata says about its picture: from EXIF, and from XMP where EXIF is silent.</summary>
internal sealed partial class SourceFacts(ImageMetadata metadata)
{
    /// <summary>What the ISO tag holds when the speed does not fit it.</summary>
    private const int IsoOverflow = 65535;

    private static readonly XNamespace ExifEx = "http://cipa.jp/exif/1.0/", Photoshop = "http://ns.adobe.com/photoshop/1.0/";

    private readonly Lazy<XmpDocument?> xmp = new(() =>
        XmpDocument.ParseIfMentions(metadata.Xmp, "ns.adobe.com/tiff/", "ns.adobe.com/exif/", "cipa.jp/exif/", "DateCreated"));

    public ExifBlock? Exif { get; } = ExifBlock.Parse(metadata.Exif);

    /// <summary>1 to 8. An invalid one means upright.</summary>
    public int Orientation =>
        (metadata.Orientation ?? Exif?.Orientation ?? InXmp(XmpDocument.Tiff + "Orientation")?.Number) is >= 1 and <= 8 and var valid ? (int)valid : 1;

    public ImageInfo ToInfo(int storedWidth, int storedHeight, int pageCount)
    {
        var upright = new ImageGeometry(storedWidth, storedHeight, Orientation);
        (double? latitude, double? longitude) = Place();
        return new ImageInfo
        {
            Format = metadata.Encoding?.Format,
            Width = upright.Width,
            Height = upright.Height,
            PageCount = pageCount,
            BitDepth = metadata.Encoding?.BitDepth ?? 8,
            HasAlpha = metadata.Encoding?.HasAlpha == true,
            Dpi = metadata.Dpi is { } dpi ? Math.Round(upright.Measure(dpi.X, dpi.Y).X, 4) : null,
            ColorProfile = metadata.IccProfile is { } profile ? IccProfile.Name(profile) : null,
            JpegQuality = metadata.Encoding?.JpegQuality,
            DateTaken = DateTaken(),
            Camera = Camera(),
            Iso = Iso(),
            Latitude = latitude,
            Longitude = longitude,
        };
    }

    /// <summary>TIFF/EP, and some editors, put the camera's tags in the first directory.</summary>
    private Tag? InExif(TiffField field) => Exif?.Details?[field] ?? Exif?.Main[field];

    private XmpProperty? InXmp(XName name) => xmp.Value?[name];

    private DateTime? DateTaken() =>
        ParseDate(InExif(TiffField.DateTimeOriginal)?.Text)
        ?? ParseDate(InXmp(XmpDocument.Exif + "DateTimeOriginal")?.Text)
        ?? ParseDate(InXmp(Photoshop + "DateCreated")?.Text)
        ?? ParseDate(InExif(TiffField.DateTimeDigitized)?.Text);

    /// <summary>The clock's reading is kept, and any zone after it passed over, so the result is the same on every machine.</summary>
    private static DateTime? ParseDate(string? text)
    {
        if (text is null || DatePattern().Match(text) is not { Success: true } match)
        {
            return null;
        }

        string digits = string.Concat(match.Groups.Values.Skip(1).Select(part => part.Value.PadLeft(2, '0')));
        bool isDate = DateTime.TryParseExact(digits, "yyyyMMddHHmmss", CultureInfo.InvariantCulture, DateTimeStyles.None, out DateTime date);
        return isDate && date.Year >= 1800 ? date : null;
    }

    /// <summary>Many models repeat the make: "NIKON CORPORATION" makes the "NIKON D750".</summary>
    private string? Camera()
    {
        string make = Text(TiffField.Make, "Make"), model = Text(TiffField.Model, "Model");
        bool repeats = make.Length > 0 && model.Contains(make.Split(' ', ',')[0], StringComparison.OrdinalIgnoreCase);
        return (repeats ? model : $"{make} {model}".Trim()) is { Length: > 0 } camera ? camera : null;

        string Text(TiffField field, string property)
        {
            string text = Exif?.Main[field]?.Text is { Length: > 0 } tag ? tag : InXmp(XmpDocument.Tiff + property)?.Text.Trim() ?? "";
            return text.Any(char.IsControl) ? "" : text;
        }
    }

    private int? Iso()
    {
        int? stated = Speed(InExif(TiffField.Iso)?.Real());
        return stated is not (null or IsoOverflow) ? stated
            : Speed(InExif(TiffField.RecommendedExposureIndex)?.Real())
            ?? Speed(InExif(TiffField.IsoSpeed)?.Real())
            ?? Speed(InExif(TiffField.StandardOutputSensitivity)?.Real())
            ?? stated
            ?? Speed(MakerNotes.Iso(Exif))
            ?? Speed(InXmp(XmpDocument.Exif + "ISOSpeedRatings") is { } list ? (list.Items.FirstOrDefault() ?? list).Number : null)
            ?? Speed(InXmp(ExifEx + "PhotographicSensitivity")?.Number);

        static int? Speed(double? value) => value is >= 1 and <= 10_000_000 ? (int)Math.Round(value.Value) : null;
    }

    /// <summary>A camera without a fix writes zeros, which are a place in the Atlantic.</summary>
    private (double? Latitude, double? Longitude) Place()
    {
        double? latitude = Degrees(1, 'S') ?? XmpDegrees("GPSLatitude"), longitude = Degrees(3, 'W') ?? XmpDegrees("GPSLongitude");
        return (latitude, longitude) is (0 or null, 0 or null) ? default : (Within(latitude, 90), Within(longitude, 180));

        static double? Within(double? degrees, double most) => degrees >= -most && degrees <= most ? degrees : null;
    }

    /// <summary>A tag with the hemisphere's letter, and the next with degrees, minutes and seconds.</summary>
    private double? Degrees(int letterField, char negative)
    {
        if (Exif?.Gps?[(TiffField)letterField + 1] is not { } parts)
        {
            return null;
        }

        bool isNegative = Exif.Gps[(TiffField)letterField]?.Text.StartsWith($"{negative}", StringComparison.OrdinalIgnoreCase) == true;
        double? degrees = parts.Real(0) + (parts.Real(1) ?? 0) / 60 + (parts.Real(2) ?? 0) / 3600;
        return isNegative && degrees > 0 ? -degrees : degrees;
    }

    /// <summary>"48,51.5N", "48,51,30N" or a signed decimal.</summary>
    private double? XmpDegrees(string property)
    {
        string text = InXmp(XmpDocument.Exif + property)?.Text.Trim() ?? "";
        double?[] parts = Array.ConvertAll(text.TrimEnd('N', 'S', 'E', 'W').Split(','), XmpProperty.Parse);
        double? degrees = parts.Select((part, index) => part / Math.Pow(60, index)).Aggregate((sum, part) => sum + part);
        return text is [.., 'S' or 'W'] ? -degrees : degrees;
    }

    [GeneratedRegex(@"^\s*([0-9]{4})[:./-]([0-9]{1,2})[:./-]([0-9]{1,2})(?:[ T:]+([0-9]{1,2})[:.]([0-9]{1,2})(?:[:.]([0-9]{1,2}))?)?")]
    private static partial Regex DatePattern();
}
