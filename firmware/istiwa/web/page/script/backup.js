// Keeping the settings in a file, putting them back, and the clock's log.

async function downloadBackup() {
  const file = new Blob([await apiText('settings')], {type: 'application/json'});
  const link = el('a', {href: URL.createObjectURL(file), download: `istiwa-${new Date().toISOString().slice(0, 10)}.json`});
  link.click();
  say('ok', t('backup_done'));
}

// Notepad may also save as UTF-16 or ANSI, and whoever edits the zone's name means its rule too.
async function readBackup(file) {
  const bytes = new Uint8Array(await new Response(file).arrayBuffer());
  for (const encoding of ['utf-8', 'utf-16le', 'utf-16be', 'windows-1252']) {
    try {
      const backup = JSON.parse(new TextDecoder(encoding, {fatal: true}).decode(bytes));
      if (backup.zone in zoneRules) backup.zone_rule = zoneRules[backup.zone];
      return backup;
    } catch {
      // not in this encoding
    }
  }
  throw {error: 'bad_file'};
}

function restoreForm() {
  const question = el('.stack');
  const restore = file => async () => {
    await api('restore', await readBackup(file));
    await load();
    language = saved.language;
    await enterSettings();
    say('ok', t('restored'));
  };
  const picker = el('input', {
    type: 'file', hidden: true,
    onchange() {
      const [file] = picker.files;
      fill(question, note('warn', t('restore_sure', file.name), button('restore_yes', restore(file), '.main')));
      picker.value = '';
    },
  });
  return [button('restore', () => picker.click()), picker, question];
}

const backupCard = () =>
  card('backup', el('small', t('backup_help')), button('download_backup', downloadBackup), restoreForm());

function logCard() {
  const text = el('pre');
  const fold = folded('log', text);
  fold.ontoggle = () => fold.open && apiText('log').then(lines => fill(text, lines), complain);
  return card('', fold);
}
