using System.Text;
using ImageFilters.Codecs;
using Sdcb.SimdCodecs.Jpeg;
using JpegSegment = ImageFilters.Codecs.JpegSegment;

namespace ImageFilters.Tests;

/// <summary>Small files with the metadata and codings that no tool at hand writes.</summary>
internal static class RichFiles
{
    /// <summary>One region in every schema: from 0.1 to 0.3 across, and from 0.5 to 0.9 down.</summary>
    public const string Regions = """
        <mwg-rs:Regions rdf:parseType="Resource">
         <mwg-rs:AppliedToDimensions stDim:w="96" stDim:h="64" stDim:unit="pixel"/>
         <mwg-rs:RegionList><rdf:Bag><rdf:li><rdf:Description mwg-rs:Name="Sample">
          <mwg-rs:Area stArea:x="0.2" stArea:y="0.7" stArea:w="0.2" stArea:h="0.4" stArea:unit="normalized"/>
         </rdf:Description></rdf:li></rdf:Bag></mwg-rs:RegionList>
        </mwg-rs:Regions>
        <MP:RegionInfo rdf:parseType="Resource"><MPRI:Regions><rdf:Bag><rdf:li MPReg:Rectangle="0.1, 0.5, 0.2, 0.4"/></rdf:Bag></MPRI:Regions></MP:RegionInfo>
        <Iptc4xmpExt:ImageRegion><rdf:Bag><rdf:li rdf:parseType="Resource"><Iptc4xmpExt:RegionBoundary Iptc4xmpExt:rbShape="rectangle"
         Iptc4xmpExt:rbUnit="relative" Iptc4xmpExt:rbX="0.1" Iptc4xmpExt:rbY="0.5" Iptc4xmpExt:rbW="0.2" Iptc4xmpExt:rbH="0.4"/></rdf:li></rdf:Bag></Iptc4xmpExt:ImageRegion>
        <exif:SubjectArea><rdf:Seq><rdf:li>20</rdf:li><rdf:li>44</rdf:li><rdf:li>20</rdf:li><rdf:li>24</rdf:li></rdf:Seq></exif:SubjectArea>
        """;

    private const string Namespaces = """
        xmlns:dc="http://purl.org/dc/elements/1.1/" xmlns:exif="http://ns.adobe.com/exif/1.0/" xmlns:GPano="http://ns.google.com/photos/1.0/panorama/"
        xmlns:mwg-rs="http://www.metadataworkinggroup.com/schemas/regions/" xmlns:stArea="http://ns.adobe.com/xmp/sType/Area#"
        xmlns:stDim="http://ns.adobe.com/xap/1.0/sType/Dimensions#" xmlns:MP="http://ns.microsoft.com/photo/1.2/"
        xmlns:MPRI="http://ns.microsoft.com/photo/1.2/t/RegionInfo#" xmlns:MPReg="http://ns.microsoft.com/photo/1.2/t/Region#"
        xmlns:Iptc4xmpExt="http://iptc.org/std/Iptc4xmpExt/2008-02-29/" xmlns:GCamera="http://ns.google.com/photos/1.0/camera/"
        xmlns:GDepth="http://ns.google.com/photos/1.0/depthmap/" xmlns:crs="http://ns.adobe.com/camera-raw-settings/1.0/"
        """;

    public static byte[] Packet(string properties, string attributes = "") => Encoding.UTF8.GetBytes(
        $"""<x:xmpmeta xmlns:x="adobe:ns:meta/"><rdf:RDF xmlns:rdf="{XmpDocument.Rdf}"><rdf:Description rdf:about="" {Namespaces} {attributes}>"""
        + $"{properties}</rdf:Description></rdf:RDF></x:xmpmeta>");

    public static byte[] WithXmp(RasterImage stored, string properties, int orientation = 1) => Jpeg(stored, new ImageMetadata
    {
        Xmp = Packet(properties),
        Exif = new ExifBlock(new TagTree { [TiffField.Orientation] = Tag.OfShorts(orientation) }).ToBytes(),
    });

    /// <summary>A JPEG with exactly this metadata.</summary>
    public static byte[] Jpeg(RasterImage stored, ImageMetadata metadata) => ImageFormat.Jpeg.Encode(stored.WithMetadata(metadata), 90, new WriteRequest()).ToArray();

    /// <summary>A GeoTIFF of pixels 2 by 3 metres, whose top left corner is at (1000, 5000).</summary>
    public static byte[] Map(RasterImage image, int orientation = 1) => TiffFiles.Build(TiffFiles.Page(
        image,
        (TiffField.Orientation, Tag.OfShorts(orientation)),
        (TiffField.ModelPixelScale, Tag.OfDoubles(2, 3, 0)),
        (TiffField.ModelTiepoints, Tag.OfDoubles(0, 0, 0, 1000, 5000, 0)),
        (TiffField.GeoKeys, Tag.OfShorts(1, 1, 0, 2, 1024, 0, 1, 1, 1025, 0, 1, 1))));

    public static byte[] JpegTiff(RasterImage image) => TiffFiles.Build(tags =>
    {
        TiffFiles.Page(image, (TiffField.Compression, Tag.OfShorts(7)), (TiffField.Photometric, Tag.OfShorts(6)))(tags);
        return JpegEncoder.Encode(image.Samples, image.Width, image.Height, 3);
    });

    /// <summary>Old-style JPEG of a 96-pixel-wide picture, with its tables in tags and a bare restart interval in each strip of 16 rows.</summary>
    public static byte[] OldJpegStrips(RasterImage image)
    {
        var options = new JpegEncodeOptions { Quality = 90, Subsampling = JpegSubsampling.Chroma420, RestartInterval = 6 };
        var segments = new JpegSegments(JpegEncoder.Encode(image.Samples, image.Width, image.Height, 3, options));
        List<ReadOnlyMemory<byte>> strips = new JpegScan(segments.All[^1], new JpegFrame(segments), 6, _ => false).Intervals;
        using var file = new MemoryStream();
        var writer = new TagWriter(file, bigEndian: true);
        var tags = new TagTree();
        TiffFiles.Page(image, (TiffField.Compression, Tag.OfShorts(6)), (TiffField.Photometric, Tag.OfShorts(6)), (TiffField.RowsPerStrip, Tag.OfLongs(16)))(tags);
        tags[TiffField.JpegQuantisationTables] = Places(segments.Find(JpegSegment.QuantisationTables, []).SelectMany(JpegTables.SplitQuantisation));
        tags[TiffField.JpegDcTables] = Places(JpegTables.StandardHuffman().Where(table => table.Span[0] < 16));
        tags[TiffField.JpegAcTables] = Places(JpegTables.StandardHuffman().Where(table => table.Span[0] >= 16));
        tags[TiffField.StripOffsets] = Tag.OfLongs([.. strips.Select(strip => writer.Append(strip.Span))]);
        tags[TiffField.StripByteCounts] = Tag.OfLongs([.. strips.Select(strip => (long)strip.Length)]);
        writer.Point(TagWriter.FirstPointerAt, writer.Write(tags).At);
        return file.ToArray();

        Tag Places(IEnumerable<ReadOnlyMemory<byte>> tables) =>
            tables.Select(table => writer.Append(table.Span[1..])).ToArray() is [var luma, var chroma] ? Tag.OfLongs(luma, chroma, chroma) : null;
    }
}
