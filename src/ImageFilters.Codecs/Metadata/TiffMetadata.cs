using Sdcb.SimdCodecs.Tiff;

namespace ImageFilters.Codecs;

/// <summary>Metadata out of a TIFF page's directory.</summary>
internal static class TiffMetadata
{
    private const int Byte = 1, Ascii = 2;

    /// <summary>Windows keeps title, comment, author, keywords and subject in byte fields with these numbers.</summary>
    private const int FirstWindowsField = 40091, LastWindowsField = 40095;

    /// <summary>Reads the page that <paramref name="file"/> has as its first.</summary>
    public static ImageMetadata Read(byte[] file, TiffStructure tiff, TiffDirectory page, List<string> warnings)
    {
        ImageMetadata metadata = TiffImageDecoder.Registration.ReadMetadata(file);
        if (page.Lost.Count > 0)
        {
            warnings.Add($"Damaged fields are dropped: {string.Join(", ", page.Lost.Take(10).Select(field => (int)field))}.");
        }

        if (page[TiffField.PhotoshopLayers] is not null)
        {
            warnings.Add("Its Photoshop layers are dropped: only the flattened picture is read.");
        }

        if (page[TiffField.GeoKeys] is not null && metadata.Exif is null)
        {
            warnings.Add("Its GeoTIFF map coordinates are dropped.");
        }

        return metadata with
        {
            Exif = metadata.Exif ?? Descriptions(tiff, page),
            Iptc = tiff.Bytes(page[TiffField.Iptc]) ?? PhotoshopResources.Split(tiff.Bytes(page[TiffField.PhotoshopResources])).Iptc,
            Dpi = tiff.Dpi(page),
        };
    }

    /// <summary>The library gives a page's text (artist, copyright, date, scanner) only where the page has an EXIF directory too, and scans have none.</summary>
    private static byte[]? Descriptions(TiffStructure tiff, TiffDirectory page)
    {
        TiffEntry[] text = [.. page.Entries.Where(entry => entry.Type == Ascii || (entry.Type == Byte && (int)entry.Field is >= FirstWindowsField and <= LastWindowsField))];
        return text.Length == 0 ? null : ExifBlock.WithFields(null, text.Select(entry => (entry.Field, entry.Type, tiff.Bytes(entry) ?? [])));
    }
}
