namespace ImageFilters.Codecs;

/// <summary>
/// Pages, forms and patterns often share one list of pictures. Each gets a list of only those that it draws, so that a picture that was
/// replaced or left out stays in the file only if something still shows it.
/// </summary>
internal sealed class ResourcePruner
{
    private readonly ContentBudget budget;
    private readonly HashSet<IToken> retired = [], onlyOnOmittedPages = [];
    private readonly Dictionary<IToken, bool> listsRetired = [];

    /// <summary>What a typed page draws is not known, so where one is left out any list may hold something of it.</summary>
    private readonly bool suspectsAll;

    public ResourcePruner(SourcePages pages, ContentBudget budget)
    {
        PdfSource source = pages.Source;
        (this.budget, suspectsAll) = (budget, !pages.TakesOtherPages && source.OtherPages.Any());
        onlyOnOmittedPages.UnionWith(
            source.Pages.Where(page => pages.PartsOf(page.Number).Count == 0).SelectMany(page => source[page.Number].Drawn));
        retired.UnionWith(onlyOnOmittedPages);
        retired.UnionWith(pages.All.Where(page => page.Change is not null).SelectMany(page => source[page.Page.Number].Drawn));
        onlyOnOmittedPages.ExceptWith(pages.All.SelectMany(page => source[page.Page.Number].Drawn));
    }

    public bool IsOnlyOnOmittedPages(IToken drawn) => onlyOnOmittedPages.Contains(drawn);

    /// <summary>Notes a form that a page draws no longer. All are noted before any list is pruned.</summary>
    public void Retire(PdfReference? form) => retired.UnionWith(form is null ? [] : [form]);

    /// <summary>The resources that a page, a form, a pattern or a Type 3 font is to have.</summary>
    public IToken Prune(PdfValue owner) =>
        owner["Resources"]["XObject"].Dictionary is { } list && ListsRetired(list) ? OnlyDrawn(owner) : owner["Resources"].Written;

    /// <summary>Its resources without the pictures and forms that it does not draw.</summary>
    public IToken OnlyDrawn(PdfValue owner)
    {
        PdfValue resources = owner["Resources"], listed = resources["XObject"];
        if (listed.Dictionary is not { } list || FindDrawn(owner, listed) is not { } drawn)
        {
            return resources.Written;
        }

        IEnumerable<(string, IToken?)> kept = drawn.Order(StringComparer.Ordinal)
            .Select(name => (name, list.Entries.GetValueOrDefault(name)));
        return resources.Dictionary.Changed(("XObject", Tokens.Dictionary(kept)));
    }

    /// <summary>
    /// Every name that the word Do follows, wherever it stands. So no reading of odd content can miss one that a viewer finds.
    /// </summary>
    private static IEnumerable<string> NamesBeforeDo(byte[] content)
    {
        var lexer = new PdfLexer(PdfBytes.Of(content));
        for (int at = 0; (at = Array.IndexOf(content, (byte)'/', at)) >= 0; at++)
        {
            lexer.Position = at;
            if (lexer.Next() is NameToken name && lexer.NextIs("Do"))
            {
                yield return name.Value;
            }
        }
    }

    private static IEnumerable<PdfValue> Values(PdfValue listed) => listed.IsStream ? [listed] : listed.Keys.Select(key => listed[key]);

    private bool ListsRetired(DictionaryToken list) =>
        suspectsAll
            || (listsRetired.TryGetValue(list, out bool known) ? known : listsRetired[list] = list.Entries.Values.Any(retired.Contains));

    /// <summary>Null if its content cannot be read, and so may draw anything.</summary>
    private HashSet<string>? FindDrawn(PdfValue owner, PdfValue listed)
    {
        // A form, an appearance or a mask that has no resources of its own uses these.
        IEnumerable<PdfValue> borrowers = owner["Annots"].Items.SelectMany(note => Values(note["AP"])).SelectMany(Values)
            .Concat(Values(owner["Resources"]["ExtGState"]).Select(state => state["SMask"]["G"]))
            .Concat(
                Values(owner["Resources"]["Font"]).Where(font => font["Resources"].IsNull).SelectMany(font => Values(font["CharProcs"])));
        PdfValue[] own = owner.IsStream ? [owner] : [.. owner["Contents"].OneOrMore, .. Values(owner["CharProcs"])];
        var waiting = new Stack<PdfValue[]>([own, .. borrowers.Where(Borrows).Select(form => new[] { form })]);
        HashSet<string> drawn = [];
        try
        {
            for (budget.BeginPage(); waiting.TryPop(out PdfValue[]? streams);)
            {
                List<PdfValue> found = [.. NamesBeforeDo(budget.Read(streams)).Where(drawn.Add).Select(name => listed[name])];
                found.FindAll(Borrows).ForEach(form => waiting.Push([form]));
            }

            return drawn;
        }
        catch (Exception error) when (error is ImageException or NotSupportedException or InvalidDataException)
        {
            return null;
        }

        static bool Borrows(PdfValue form) => form.IsStream && form["Subtype"].Name != "Image" && form["Resources"].IsNull;
    }
}
