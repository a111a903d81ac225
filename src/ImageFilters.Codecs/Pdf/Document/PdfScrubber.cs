using System.Text;

namespace ImageFilters.Codecs;

/// <summary>Removes all metadata, or the location alone, from an object that is copied. No picture is decoded.</summary>
/// <param name="stripsAll">False to remove only the location.</param>
/// <param name="budget">For the content that is searched for pictures.</param>
internal sealed class PdfScrubber(bool stripsAll, ContentBudget budget)
{
    /// <summary>For a dictionary or a stream.</summary>
    public IToken Scrub(PdfValue value)
    {
        // An editor's private data may hold anything. A resource may have either name too, and is a picture or a form then.
        DictionaryToken entries = value.Dictionary.Without(value["PieceInfo"].IsStream ? [] : ["PieceInfo"]);
        if (value["Metadata"] is { IsStream: true } packet && packet["Subtype"].Name is not ("Image" or "Form"))
        {
            byte[]? xmp = stripsAll ? null : WithoutLocation(packet.Decode("its XMP", MetadataLimits.MaxBytes));
            entries = entries.Changed(("Metadata", xmp is null ? null : Tokens.Stream(PdfClaims.XmpEntries, xmp)));
        }

        if (value.Token is not StreamToken stream)
        {
            byte[]? content = value["Type"].Name == "Page" ? WithoutInlineMetadata(value["Contents"].OneOrMore) : null;
            return content is null ? entries : entries.Changed(("Contents", Tokens.Deflated(null, content)));
        }

        stream = stream with { Dictionary = entries };
        if (value["BBox"].IsArray)
        {
            return WithoutInlineMetadata([value]) is { } content ? Tokens.Deflated(entries, content) : stream;
        }

        return value["Width"].IsNull ? stream : ScrubPicture(value.InSameFile(stream)) ?? stream;
    }

    /// <summary>Null for a packet that cannot be read, and so may say anything.</summary>
    public static byte[]? WithoutLocation(byte[]? packet) =>
        XmpDocument.Parse(packet) is { } xmp ? (Location.RemoveFrom(xmp) ? xmp.ToBytes() : packet) : null;

    /// <summary>Null for a coding that holds no metadata.</summary>
    private StreamToken? ScrubPicture(PdfValue stream)
    {
        var image = new PdfImage(stream, stream, default);
        if (image.Coding is not { Name: PdfFilter.Jpeg or PdfFilter.Jpeg2000 } coding)
        {
            return null;
        }

        byte[] data = image.ReadCoded();
        data = coding.Name switch
        {
            PdfFilter.Jpeg2000 => WithoutBoxes(data),
            _ => stripsAll ? JpegStripper.WithoutMetadata(data) : JpegStripper.WithoutLocation(data),
        };
        DictionaryToken entries = stream.Dictionary.Without("DL");
        return Tokens.Stream(entries.Changed(("Filter", Tokens.Name(coding.Name)), ("DecodeParms", coding.Parameters.Written)), data);
    }

    /// <summary>JPEG 2000 keeps EXIF, XMP and map positions in these boxes. A bare codestream has no boxes.</summary>
    private static byte[] WithoutBoxes(byte[] file) => file is [0, 0, 0, 12, (byte)'j', (byte)'P', ..]
        ? [.. IsoBox.ReadAll(new FileBytes(file)).Where(box => box.Type is not ("uuid" or "uinf" or "xml " or "asoc"))
            .SelectMany(box => IsoBox.Build(box.Type, box.Content.Span))]
        : file;

    /// <summary>Null for content that holds no JPEG, or that is passed on unread since it is over the limit.</summary>
    private byte[]? WithoutInlineMetadata(IEnumerable<PdfValue> streams)
    {
        byte[] content;
        try
        {
            budget.BeginPage();
            content = budget.Read(streams);
        }
        catch (ImageException error) when (error.Fault == ImageFault.ImageTooLarge)
        {
            return null;
        }

        List<(Range, string)> edits = [];
        foreach (ContentOperation operation in content.AsSpan().IndexOf("/DCT"u8) < 0 ? [] : ContentOperation.Split(content))
        {
            if (operation.Operands is [StreamToken inline] && ScrubPicture(new PdfValue(inline)) is { } scrubbed)
            {
                string entries = PdfText.Of(scrubbed.Dictionary.Without("Length"))[2..^2];
                edits.Add((operation.Bytes, $"BI {entries} ID {Encoding.Latin1.GetString(scrubbed.Read())}\nEI"));
            }
        }

        return edits.Count == 0 ? null : ContentOperation.Splice(content, edits);
    }
}
