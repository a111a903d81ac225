using System.Globalization;
using System.Text;
using System.Xml;
using System.Xml.Linq;

namespace ImageFilters.Codecs;

/// <summary>A property, or a field of one. RDF lets either be an attribute or an element.</summary>
internal sealed class XmpProperty(XObject node)
{
    public XObject Node => node;

    public XName Name => node is XAttribute attribute ? attribute.Name : ((XElement)node).Name;

    public string Text
    {
        get => node is XAttribute attribute ? attribute.Value : ((XElement)node).Value;
        set
        {
            if (value != Text)
            {
                (node as XAttribute)?.SetValue(value);
                (node as XElement)?.SetValue(value);
            }
        }
    }

    /// <summary>A decimal or a fraction; null if it is neither.</summary>
    public double? Number => Text.Split('/') switch
    {
        [var only] => Parse(only),
        [var numerator, var denominator] when Parse(numerator) / Parse(denominator) is { } value && double.IsFinite(value) => value,
        _ => null,
    };

    /// <summary>The items of a list.</summary>
    public List<XmpProperty> Items =>
        [.. (node as XElement)?.Elements().Elements(XmpDocument.Rdf + "li").Select(item => new XmpProperty(item)) ?? []];

    /// <summary>The fields of a structure.</summary>
    public IEnumerable<XmpProperty> Fields => node is XElement element ? Within(element.Element(XmpDocument.Description) ?? element) : [];

    public XmpProperty? this[string localName] => Fields.FirstOrDefault(field => field.Name.LocalName == localName);

    public static IEnumerable<XmpProperty> Within(XElement element) => element.Attributes()
        .Where(attribute => !attribute.IsNamespaceDeclaration)
        .Concat<XObject>(element.Elements())
        .Select(child => new XmpProperty(child))
        .Where(property => property.Name.Namespace != XmpDocument.Rdf);

    public static double? Parse(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) && double.IsFinite(value) ? value : null;

    public static string Format(double value) => (Math.Round(value, 6) + 0.0).ToString("0.######", CultureInfo.InvariantCulture);

    public void Set(double value) => Text = Format(value);

    public void SetWhole(double value) => Set(Math.Round(value, MidpointRounding.AwayFromZero));

    public void SetFraction(double value)
    {
        (long numerator, long denominator) = Tag.ToFraction(value);
        Text = value == Number ? Text : FormattableString.Invariant($"{numerator}/{denominator}");
    }

    public void Remove()
    {
        if (node.Parent is not null)
        {
            (node as XAttribute)?.Remove();
            (node as XElement)?.Remove();
        }
    }
}

/// <summary>An XMP packet as XML. One that is not changed keeps its bytes.</summary>
internal sealed class XmpDocument
{
    private const int MaxDepth = 100;

    private readonly XDocument document;
    private readonly byte[] packet;
    private bool isChanged;

    private XmpDocument(XDocument document, XElement root, byte[] packet)
    {
        (this.document, Root, this.packet) = (document, root, packet);
        document.Changed += (_, _) => isChanged = true;
    }

    public static XNamespace Rdf { get; } = "http://www.w3.org/1999/02/22-rdf-syntax-ns#";

    public static XNamespace Tiff { get; } = "http://ns.adobe.com/tiff/1.0/";

    public static XNamespace Exif { get; } = "http://ns.adobe.com/exif/1.0/";

    public static XName Description { get; } = Rdf + "Description";

    /// <summary>The rdf:RDF element.</summary>
    public XElement Root { get; }

    /// <summary>The picture's own properties, without their fields.</summary>
    public List<XmpProperty> Properties => [.. Root.Elements().SelectMany(XmpProperty.Within)];

    public XmpProperty? this[XName name] => Properties.Find(property => property.Name == name);

    public static XmpDocument Empty() =>
        Parse(Encoding.UTF8.GetBytes($"""<x:xmpmeta xmlns:x="adobe:ns:meta/"><rdf:RDF xmlns:rdf="{Rdf}"/></x:xmpmeta>"""))!;

    /// <summary>Null if there is no packet, or it is not RDF.</summary>
    public static XmpDocument? Parse(byte[]? packet)
    {
        MetadataLimits.Check(packet?.Length ?? 0, MetadataLimits.Xmp);
        try
        {
            if (packet is null || IsTooDeep(packet))
            {
                return null;
            }

            using XmlReader reader = Open(packet);
            var document = XDocument.Load(reader, LoadOptions.PreserveWhitespace);
            return document.Descendants(Rdf + "RDF").FirstOrDefault() is { } root ? new XmpDocument(document, root, packet) : null;
        }
        catch (Exception error) when (error is XmlException or ArgumentException or InvalidOperationException)
        {
            return null;
        }
    }

    /// <summary>Parses a packet only if it may hold one of the words, since most do not and parsing is slow.</summary>
    public static XmpDocument? ParseIfMentions(byte[]? packet, params string[] words) =>
        packet is not null && (IsWide(packet) || words.Any(word => packet.AsSpan().IndexOf(Encoding.UTF8.GetBytes(word)) >= 0))
            ? Parse(packet)
            : null;

    /// <summary>Changes a property wherever it stands, which is more than once in some packets.</summary>
    public void Update(XName name, Action<XmpProperty> change) => Properties.FindAll(property => property.Name == name).ForEach(change);

    /// <summary>True if there was any to remove.</summary>
    public bool Remove(Func<XName, bool> isStale)
    {
        List<XmpProperty> stale = Properties.FindAll(property => isStale(property.Name));
        stale.ForEach(property => property.Remove());
        return stale.Count > 0;
    }

    /// <summary>Removes properties, and fields within structures and lists. True if there was any to remove.</summary>
    public bool RemoveAtAnyDepth(Func<XmpProperty, bool> isUnwanted)
    {
        List<XmpProperty> unwanted = [.. Root.Descendants().SelectMany(XmpProperty.Within).Where(isUnwanted)];
        unwanted.ForEach(property => property.Remove());
        return unwanted.Count > 0;
    }

    /// <summary>Removes all properties of some namespaces, and their declarations.</summary>
    public bool RemoveNamespaces(params string[] starts)
    {
        bool Matches(string name) => starts.Any(start => name.StartsWith(start, StringComparison.Ordinal));
        bool removed = Remove(name => Matches(name.NamespaceName));
        document.Descendants().Attributes().Where(attribute => attribute.IsNamespaceDeclaration && Matches(attribute.Value)).Remove();
        return removed;
    }

    public void Add(string prefix, XName name, string value)
    {
        if (Root.Element(Description) is not { } description)
        {
            Root.Add(description = new XElement(Description, new XAttribute(Rdf + "about", "")));
        }

        description.SetAttributeValue(XNamespace.Xmlns + prefix, name.NamespaceName);
        description.SetAttributeValue(name, value);
    }

    /// <summary>Takes over the properties of another packet that this one lacks.</summary>
    public void AddMissing(XmpDocument other)
    {
        HashSet<XName> present = [.. Properties.Select(property => property.Name)];
        other.Remove(present.Contains);
        foreach (XElement description in other.Root.Elements().Where(element => XmpProperty.Within(element).Any()))
        {
            var copy = new XElement(description);
            foreach (XAttribute prefix in description.Ancestors().Attributes().Where(attribute => attribute.IsNamespaceDeclaration))
            {
                copy.SetAttributeValue(prefix.Name, copy.Attribute(prefix.Name)?.Value ?? prefix.Value);
            }

            Root.Add(copy);
        }
    }

    /// <summary>Drops the white space that writers leave for later edits.</summary>
    public void RemovePadding() => document.Nodes().OfType<XText>().Remove();

    /// <summary>The same bytes on every system: line breaks within values are neither added to nor changed.</summary>
    public byte[] ToBytes()
    {
        if (!isChanged)
        {
            return packet;
        }

        // Returns in the layout would be written as references, which are not allowed outside the root.
        foreach (XText layout in document.DescendantNodes().OfType<XText>().Where(text => text.Parent?.HasElements != false).ToList())
        {
            layout.Value = layout.Value.Replace("\r", "", StringComparison.Ordinal);
        }

        using var bytes = new MemoryStream();
        var settings = new XmlWriterSettings
        {
            Encoding = new UTF8Encoding(false),
            OmitXmlDeclaration = true,
            NewLineHandling = NewLineHandling.Entitize,
            NewLineChars = "\n",
            CheckCharacters = false,
        };
        using (var writer = XmlWriter.Create(bytes, settings))
        {
            document.Save(writer);
        }

        return bytes.ToArray();
    }

    /// <summary>UTF-16 or UTF-32.</summary>
    private static bool IsWide(byte[] packet) => packet.AsSpan(0, Math.Min(4, packet.Length)).Contains((byte)0);

    /// <summary>This reader leaves line breaks as they are. The usual one makes spaces of those in attributes.</summary>
    private static XmlTextReader Open(byte[] packet)
    {
        int length = IsWide(packet) ? packet.Length : packet.AsSpan().TrimEnd((byte)0).Length;
        return new XmlTextReader(new MemoryStream(packet, 0, length))
        {
            DtdProcessing = DtdProcessing.Prohibit,
            XmlResolver = null,
            Normalization = false,
        };
    }

    /// <summary>Copying an element and reading its text recurse, and no stack overflow can be caught.</summary>
    private static bool IsTooDeep(byte[] packet)
    {
        using XmlReader reader = Open(packet);
        while (reader.Read())
        {
            if (reader.Depth > MaxDepth)
            {
                return true;
            }
        }

        return false;
    }
}
