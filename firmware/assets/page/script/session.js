// What outlives a reload. A phone's captive-portal window may have no storage.

function storage() {
  try {
    return sessionStorage ?? {};
  } catch {
    return {};
  }
}

export const session = storage();
