namespace ImageFilters.Cmdlets;

/// <summary>What an export needs of its command, beside messages.</summary>
internal interface IExportHost : IMessages
{
    bool Allows(string target, string action);

    void Written(ExportResult result);
}
