using System.Globalization;
using System.Xml.Linq;

namespace ImageFilters.Codecs;

/// <summary>What a file's metadata says about its picture: from EXIF, and from XMP and IPTC where EXIF is silent.</summary>
internal sealed class SourceFacts(ImageMetadata metadata)
{
    /// <summary>What the ISO tag holds when the speed does not fit it.</summary>
    private const int IsoOverflow = 65535;

    private static readonly XNamespace ExifEx = "http://cipa.jp/exif/1.0/", Photoshop = "http://ns.adobe.com/photoshop/1.0/";
    private static readonly XNamespace Basic = "http://ns.adobe.com/xap/1.0/", Auxiliary = "http://ns.adobe.com/exif/1.0/aux/";

    private readonly Lazy<XmpDocument?> xmp = new(() =>
        XmpDocument.ParseIfMentions(
            metadata.Xmp, "ns.adobe.com/tiff/", "ns.adobe.com/exif/", "cipa.jp/exif/", "DateCreated", "CreateDate"));

    public ExifBlock? Exif { get; } = ExifBlock.Parse(metadata.Exif);

    /// <summary>1 to 8. An invalid one means upright.</summary>
    public int Orientation =>
        (metadata.Orientation ?? Exif?.Orientation ?? InXmp(XmpDocument.Tiff + "Orientation")?.Number) is >= 1 and <= 8 and var valid
            ? (int)valid
            : 1;

    /// <summary>72 is what EXIF says when nobody has set it.</summary>
    public (double X, double Y)? Dpi => (metadata.HasDpiInExif ? Exif?.Dpi : null) switch
    {
        null => metadata.Dpi,
        (72, 72) and var unset => metadata.Dpi ?? unset,
        var stated => stated,
    };

    public ImageInfo ToInfo(int storedWidth, int storedHeight, int pageCount)
    {
        var upright = new ImageGeometry(storedWidth, storedHeight, Orientation);
        (double? latitude, double? longitude) = Coordinates();
        CaptureTime? taken = Times().FirstOrDefault(time => time is not null);
        return new ImageInfo
        {
            Format = metadata.Encoding?.Format,
            Width = upright.Width,
            Height = upright.Height,
            PageCount = pageCount,
            BitDepth = metadata.Encoding?.BitDepth ?? 8,
            HasAlpha = metadata.Encoding?.HasAlpha == true,
            Dpi = Dpi is { } dpi ? Math.Round(upright.Measure(dpi.X, dpi.Y).X, 4) : null,
            ColorProfile = metadata.IccProfile is { } profile ? IccProfile.Name(profile) : null,
            JpegQuality = metadata.Encoding?.JpegQuality,
            DateTaken = taken?.Clock,
            Camera = Camera(),
            Iso = Iso(),
            Latitude = latitude,
            Longitude = longitude,
            TimeZoneOffset = taken?.Offset ?? ZoneOf(taken?.Clock),
            Lens = Lens(),
        };
    }

    /// <summary>TIFF/EP, and some editors, put the camera's tags in the first directory.</summary>
    private Tag? InExif(TiffField field) => Exif?.Details?[field] ?? Exif?.Main[field];

    private XmpProperty? InXmp(XName name) => xmp.Value?[name];

    /// <summary>
    /// The tags for when the picture was taken, and then those for when it became a file. Get-ImageInfo's help gives this order.
    /// </summary>
    private IEnumerable<CaptureTime?> Times()
    {
        yield return TimeInExif(TiffField.DateTimeOriginal, TiffField.OffsetTimeOriginal);
        yield return CaptureTime.Parse(InXmp(XmpDocument.Exif + "DateTimeOriginal")?.Text);
        yield return CaptureTime.Parse(InXmp(Photoshop + "DateCreated")?.Text);
        yield return TimeInIptc(IptcRecords.DateCreated, IptcRecords.TimeCreated);
        yield return TimeInExif(TiffField.DateTimeDigitized, TiffField.OffsetTimeDigitized);
        yield return CaptureTime.Parse(InXmp(XmpDocument.Exif + "DateTimeDigitized")?.Text);
        yield return CaptureTime.Parse(InXmp(Basic + "CreateDate")?.Text);
        yield return TimeInIptc(IptcRecords.DigitalCreationDate, IptcRecords.DigitalCreationTime);
        yield return CaptureTime.Parse(metadata.CreationTime);
    }

    private CaptureTime? TimeInExif(TiffField clock, TiffField zone) => CaptureTime.Parse(InExif(clock)?.Text, InExif(zone)?.Text);

    private CaptureTime? TimeInIptc(byte date, byte time) =>
        CaptureTime.FromIptc(IptcRecords.Text(metadata.Iptc, date), IptcRecords.Text(metadata.Iptc, time));

    /// <summary>Another tag's zone counts only if it has the same reading, since a picture may be edited anywhere.</summary>
    private TimeSpan? ZoneOf(DateTime? clock)
    {
        TimeSpan? stated = CaptureTime.ParseOffset(InExif(TiffField.OffsetTimeOriginal)?.Text);
        TimeSpan? repeated = Times().Append(TimeInExif(TiffField.DateTime, TiffField.OffsetTime))
            .FirstOrDefault(time => time?.Offset is not null && time.Clock == clock)?.Offset;
        short? hours = (short?)InExif(TiffField.TimeZoneOffset)?.Number();
        return stated ?? repeated ?? (hours is >= -14 and <= 14 ? TimeSpan.FromHours(hours.Value) : null);
    }

    /// <summary>A camera that does not know its lens writes dashes or zeros.</summary>
    private string? Lens()
    {
        return Named(InExif(TiffField.LensModel)?.Text)
            ?? Named(InXmp(ExifEx + "LensModel")?.Text)
            ?? Named(InXmp(Auxiliary + "Lens")?.Text)
            ?? Named(MakerNotes.LensName(Exif))
            ?? LensByRange(InExif(TiffField.LensSpecification))
            ?? LensByRange(MakerNotes.LensRange(Exif));

        static string? Named(string? text) =>
            text?.Trim() is { } name && name.Except("-0.mf/ ").Any() && !name.Any(char.IsControl) ? name : null;
    }

    /// <summary>"18-55mm f/3.5-5.6", from the shortest and longest focal length and the widest aperture at each.</summary>
    private static string? LensByRange(Tag? range)
    {
        return Span(0) is { } lengths ? $"{lengths}mm" + (Span(2) is { } apertures ? $" f/{apertures}" : "") : null;

        string? Span(int first)
        {
            string[] ends = [.. ((double?[])[range?.Real(first), range?.Real(first + 1)]).TakeWhile(end => end is > 0 and < 1e5)
                .Select(end => end!.Value.ToString("0.##", CultureInfo.InvariantCulture)).Distinct()];
            return ends.Length > 0 ? string.Join('-', ends) : null;
        }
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

    /// <summary>A camera without a fix writes zeros, which are a point in the Atlantic.</summary>
    private (double? Latitude, double? Longitude) Coordinates()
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
}
