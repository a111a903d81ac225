namespace ImageFilters.Codecs;

/// <summary>Gathers what belongs to each source as a whole for the catalog of a new document: bookmarks, names, layers and forms.</summary>
internal sealed class CombinedCatalog(PdfOutput output, WriteRequest request)
{
    private static readonly string[] LayerLists = ["Order", "AS", "RBGroups", "Locked"];

    /// <summary>The top level of the bookmarks, each with a page of its source. They are linked once all are known.</summary>
    private readonly List<(OutputReference Page, OutputReference Reference, DictionaryToken Entries)> bookmarks = [];

    private readonly NameList destinations = new(), oldDestinations = new(), attachments = new(), fieldNames = new();

    /// <summary>The arrays of the form and of the layers, by their keys.</summary>
    private readonly Dictionary<string, List<IToken>> lists = [];

    private readonly Dictionary<string, IToken> formFonts = [];
    private OutputReference? outline;
    private bool needsAppearances;

    public void Add(SourceCopy copy)
    {
        AddLayers(copy);
        PdfValue root = copy.Catalog;
        bool lacksFields = AddFields(copy) < root["AcroForm"]["Fields"].Items.Count(field => field.Dictionary is not null);
        if (copy.Pages.TakesOtherPages)
        {
            AddBookmarks(copy);
            foreach ((IToken name, PdfValue place) in copy.Destinations.Named)
            {
                var key = new PdfValue(name);
                (key.Name is null ? destinations : oldDestinations).Add(key.Name ?? key.Text ?? "", copy.Copier.Translate(place.Written));
            }

            foreach ((PdfValue name, PdfValue file) in root["Names"]["EmbeddedFiles"].TreeEntries("Names"))
            {
                attachments.Add(name.Text ?? "", copy.Copier.Translate(file.Written));
            }
        }

        (string Name, bool IsLost)[] parts =
        [
            ("a source's bookmarks", !copy.Pages.TakesOtherPages && !root["Outlines"]["First"].IsNull),
            ("a source's attachments", !copy.Pages.TakesOtherPages && !root["Names"]["EmbeddedFiles"].IsNull),
            ("a source's form", lacksFields || !root["AcroForm"]["XFA"].IsNull),
            ("a source's tags for screen readers", !root["StructTreeRoot"]["K"].IsNull),
            ("a source's restrictions", copy.Source.Objects.Security is { } security && security != output.Security),
        ];
        string[] lost = [.. parts.Where(part => part.IsLost).Select(part => part.Name)];
        bool lacksOthers = !copy.Pages.TakesOtherPages && copy.Source.OtherPages.Any();
        request.Dropped.AddRange(lost.Except(request.Dropped).ToList());
        request.LostContent.AddRange(
            lost.Concat(lacksOthers ? ["the pages that are not scans"] : []).Except(request.LostContent).ToList());
    }

    /// <param name="pages">The document's, in order.</param>
    public DictionaryToken Finish(IEnumerable<OutputReference> pages)
    {
        DictionaryToken names = Tokens.Dictionary(("Dests", destinations.AsTree()), ("EmbeddedFiles", attachments.AsTree()));
        DictionaryToken view = Tokens.Dictionary(LayerLists.Append("OFF").Select(key => (key, (IToken?)List(key))));
        DictionaryToken form = Tokens.Dictionary(
            ("Fields", List("Fields")),
            ("CO", List("CO")),
            ("DR", Tokens.Dictionary(("Font", new DictionaryToken(formFonts)))),
            ("NeedAppearances", needsAppearances ? new BooleanToken(true) : null));
        return Tokens.Dictionary(
            ("Outlines", LinkBookmarks(pages.Index().ToDictionary(page => page.Item, page => page.Index))),
            ("Names", names.Entries.Count > 0 ? names : null),
            ("Dests", oldDestinations.Entries.Count > 0 ? output.Add(new DictionaryToken(oldDestinations.Entries)) : null),
            ("AcroForm", List("Fields") is null ? null : form),
            ("OCProperties", List("OCGs") is { } groups ? Tokens.Dictionary(("OCGs", groups), ("D", view)) : null));
    }

    private ArrayToken? List(string key) => lists.GetValueOrDefault(key) is { Count: > 0 } items ? Tokens.Array(items) : null;

    private void Append(string key, IEnumerable<PdfValue> items, SourceCopy copy)
    {
        lists.TryAdd(key, []);
        lists[key].AddRange(items.Select(item => copy.Copier.Translate(item.Written)).Where(item => item is not NullToken));
    }

    private void AddLayers(SourceCopy copy)
    {
        PdfValue layers = copy.Catalog["OCProperties"];
        Append("OCGs", layers["OCGs"].Items, copy);
        Append("OFF", layers["OCGs"].Items.Where(group => !copy.Source.Layers.IsOn(group)), copy);
        Array.ForEach(LayerLists, key => Append(key, layers["D"][key].Items, copy));
    }

    /// <summary>Fields of one name have one value, so a field whose name an earlier source has taken gets a number.</summary>
    /// <returns>How many fields it has taken.</returns>
    private int AddFields(SourceCopy copy)
    {
        PdfValue form = copy.Catalog["AcroForm"];
        HashSet<IToken> onPages = [];
        foreach (PdfValue widget in copy.Pages.All.SelectMany(page => page.Page.Entries["Annots"].Items))
        {
            for (PdfValue field = widget; field.Reference is not null && onPages.Add(field.Written);)
            {
                field = field["Parent"];
            }
        }

        bool takesAll = copy.Pages.TakesOtherPages;
        IEnumerable<PdfValue> listed = form["Fields"].Items.Where(field => field is { Reference: not null, Token: DictionaryToken });
        PdfValue[] fields = [.. listed.Where(field => takesAll || onPages.Contains(field.Written))];
        Dictionary<string, string> renamed = [];
        foreach (PdfValue field in fields)
        {
            string? name = field["T"].Text is { } old
                ? renamed.GetValueOrDefault(old) ?? (renamed[old] = fieldNames.Add(old, field.Written))
                : null;
            copy.Copier.Amend(field.Reference!, ("T", name is null ? null : new StringToken(name)), Inherited("DA"), Inherited("Q"));

            (string, IToken?) Inherited(string key) => (key, field[key].Or(form[key]).Written);
        }

        Append("Fields", fields, copy);
        Append("CO", takesAll ? form["CO"].Items : [], copy);
        needsAppearances |= fields.Length > 0 && form["NeedAppearances"].IsTrue;
        foreach (string font in form["DR"]["Font"].Keys.Where(font => fields.Length > 0 && !formFonts.ContainsKey(font)))
        {
            formFonts[font] = copy.Copier.Translate(form["DR"]["Font"][font].Written);
        }

        return fields.Length;
    }

    private void AddBookmarks(SourceCopy copy)
    {
        PdfValue root = copy.Catalog["Outlines"];
        List<(PdfValue Item, OutputReference Reference)> items = [];
        HashSet<IToken> seen = [];
        for (PdfValue item = root["First"]; item.Token is DictionaryToken && seen.Add(item.Token); item = item["Next"])
        {
            items.Add((item, output.Reserve()));
            copy.Copier.Redirect(item.Reference, items[^1].Reference);
        }

        OutputReference page = copy.Pages.All.First().Reference;
        foreach ((PdfValue item, OutputReference reference) in items)
        {
            outline ??= output.Reserve();
            IToken entries =
                copy.Copier.Translate(item.Dictionary.Without("Parent", "Prev", "Next").Changed(("Count", item["Count"].Token)));
            bookmarks.Add((page, reference, entries as DictionaryToken ?? Tokens.Dictionary()));
        }
    }

    private OutputReference? LinkBookmarks(Dictionary<OutputReference, int> places)
    {
        if (outline is null)
        {
            return null;
        }

        var items = bookmarks.OrderBy(item => places[item.Page]).ToList();
        foreach ((int index, (_, OutputReference reference, DictionaryToken entries)) in items.Index())
        {
            output.Put(reference, entries.Changed(
                ("Parent", outline), ("Prev", items.ElementAtOrDefault(index - 1).Reference),
                ("Next", items.ElementAtOrDefault(index + 1).Reference)));
        }

        // A positive count is that of the descendants that are shown.
        double shown = items.Sum(item => 1 + Math.Max(0, new PdfValue(item.Entries)["Count"].Number ?? 0));
        return output.Put(outline, Tokens.Dictionary(
            ("Type", Tokens.Name("Outlines")), ("First", items[0].Reference), ("Last", items[^1].Reference),
            ("Count", Tokens.Number(shown))));
    }
}
