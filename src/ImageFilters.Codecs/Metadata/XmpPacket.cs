using System.Globalization;
using System.Text;
using System.Xml;
using System.Xml.Linq;

namespace ImageFilters.Codecs;

/// <summary>Keeps an XMP packet true to the picture. A packet that needs no change, or is not XML, keeps its bytes.</summary>
internal static class XmpPacket
{
    private const string Own = "urn:imagefilters:xmp:1/";
    private const string Tiff = "http://ns.adobe.com/tiff/1.0/";
    private const string Exif = "http://ns.adobe.com/exif/1.0/";
    private const string Rdf = "http://www.w3.org/1999/02/22-rdf-syntax-ns#";
    private const string GoogleCamera = "http://ns.google.com/photos/1.0/camera/";
    private const string EmptyPacket = $"""<x:xmpmeta xmlns:x="adobe:ns:meta/"><rdf:RDF xmlns:rdf="{Rdf}"/></x:xmpmeta>""";

    /// <summary>Namespaces that describe what follows the main picture in a file: gain maps, depth maps and videos.</summary>
    private static readonly string[] TrailerNamespaces =
    [
        "http://ns.google.com/photos/1.0/container/", "http://ns.google.com/photos/dd/1.0/", "http://ns.adobe.com/hdr-gain-map/", "http://ns.apple.com/HDRGainMap/",
    ];

    public static bool IsMarkedInPlace(byte[]? packet) => packet.AsSpan().IndexOf(Encoding.UTF8.GetBytes(Own)) >= 0;

    public static byte[]? Refresh(byte[]? packet, RasterImage image, bool markInPlace) =>
        packet is null && !markInPlace ? null : Edit(packet ?? Encoding.UTF8.GetBytes(EmptyPacket), image, markInPlace);

    private static byte[] Edit(byte[] packet, RasterImage image, bool markInPlace)
    {
        if (Parse(packet) is not { } document)
        {
            return packet;
        }

        bool changed = false;
        document.Changed += (_, _) => changed = true;
        document.Descendants().Where(element => IsStale(element.Name)).Remove();
        document.Descendants().Attributes().Where(attribute => attribute.IsNamespaceDeclaration ? IsStaleNamespace(attribute.Value) : IsStale(attribute.Name)).Remove();

        Set(XName.Get("Orientation", Tiff), 1);
        Set(XName.Get("ImageWidth", Tiff), image.Width);
        Set(XName.Get("ImageLength", Tiff), image.Height);
        Set(XName.Get("PixelXDimension", Exif), image.Width);
        Set(XName.Get("PixelYDimension", Exif), image.Height);
        if (image.Metadata.Dpi is { } dpi)
        {
            Set(XName.Get("XResolution", Tiff), AsRational(dpi.X));
            Set(XName.Get("YResolution", Tiff), AsRational(dpi.Y));
            Set(XName.Get("ResolutionUnit", Tiff), 2);
        }

        if (markInPlace && document.Descendants(XName.Get("RDF", Rdf)).FirstOrDefault() is { } root)
        {
            XName description = XName.Get("Description", Rdf);
            if (root.Element(description) is null)
            {
                root.Add(new XElement(description, new XAttribute(XName.Get("about", Rdf), "")));
            }

            root.Element(description)?.SetAttributeValue(XNamespace.Xmlns + "imagefilters", Own);
            root.Element(description)?.SetAttributeValue(XName.Get("WrittenInPlace", Own), "True");
        }

        return changed ? Encoding.UTF8.GetBytes(document.ToString(SaveOptions.DisableFormatting)) : packet;

        // RDF lets a property be an attribute or an element.
        void Set(XName name, object value)
        {
            string text = Convert.ToString(value, CultureInfo.InvariantCulture) ?? "";
            document.Descendants().Attributes(name).Where(attribute => attribute.Value != text).ToList().ForEach(attribute => attribute.Value = text);
            document.Descendants(name).ToList().ForEach(element => element.Value = text);
        }
    }

    private static XDocument? Parse(byte[] packet)
    {
        try
        {
            using var stream = new MemoryStream(packet, 0, packet.AsSpan().TrimEnd((byte)0).Length);
            using var reader = XmlReader.Create(stream, new XmlReaderSettings { DtdProcessing = DtdProcessing.Prohibit });
            return XDocument.Load(reader, LoadOptions.PreserveWhitespace);
        }
        catch (XmlException)
        {
            return null;
        }
    }

    private static string AsRational(double value) => double.IsInteger(value) ? $"{(long)value}/1" : $"{(long)Math.Round(value * 1000)}/1000";

    private static bool IsStaleNamespace(string name) => name == Own || TrailerNamespaces.Any(prefix => name.StartsWith(prefix, StringComparison.Ordinal));

    private static bool IsStale(XName name) =>
        IsStaleNamespace(name.NamespaceName)
        || name == XName.Get("Thumbnails", "http://ns.adobe.com/xap/1.0/")
        || (name.NamespaceName == GoogleCamera && (name.LocalName.StartsWith("MotionPhoto", StringComparison.Ordinal) || name.LocalName.StartsWith("MicroVideo", StringComparison.Ordinal)));
}
